C     The program's modules. The first NJOB are the job's, and the rest
C     are from the library. MORDNL is each one's place on its unit.
      COMMON /MODTAB/ NMODS, NJOB, MNAME(2, 500), MORDNL(500),
     +  MBASE(500), MSIZE(500)
C     The common blocks. BFIRST is the first module that declares each.
      COMMON /BLKTAB/ NBLKS, BNAME(2, 200), BFIRST(200), BBASE(200),
     +  BSIZE(200)
C     The names. OWNER is the module that offers one, and USER is the
C     first that uses it, or they are 0. If its VALUE is an address in
C     the owner, then it MOVES. Names with one hash code are linked from
C     BUCKET by CHAIN. NWANTS of them are used and not yet offered.
      LOGICAL MOVES
      COMMON /NAMTAB/ NNAMES, NWANTS, NAMES(2, 3000), OWNER(3000),
     +  USER(3000), VALUE(3000), MOVES(3000), CHAIN(3000), BUCKET(251)
C     The program has SIZE words. It starts at ENTRY in module MAIN, or
C     at that absolute address unless INMAIN. WRITES is true in the
C     second pass, and FAILED is true after an error.
      LOGICAL INMAIN, WRITES, FAILED
      COMMON /LINKED/ SIZE, MAIN, ENTRY, INMAIN, WRITES, FAILED
