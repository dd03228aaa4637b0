C     The record that is being filled has NOUT words, and is number
C     SEQNO. NRUN plain words wait in RUN to go out as one item, with
C     the relocation bits MASK. The loader has its counter at address
C     LOADPT of the base LOADBS.
      DOUBLE PRECISION LOADPT
      COMMON /OUTPUT/ LOADPT, LOADBS, OUT(40), NOUT, SEQNO, RUN(8),
     +  NRUN, MASK
