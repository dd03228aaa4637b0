C     The modules that there are: the NOLD of the old library on unit 1,
C     and then those of unit 3, which is read only if a command needs
C     it. NKNOWN is their number, and NEWER is true once it has been.
      LOGICAL NEWER
      COMMON /KNOWNS/ NOLD, NKNOWN, NEWER, NAMES(2, 2000)
C     The new library, as the places of its modules in NAMES. The first
C     NFRONT have been added before those of the old one.
      COMMON /CHOSEN/ NKEPT, NFRONT, KEPT(2000)
C     Which of the old modules are to be extracted.
      LOGICAL WANTED
      COMMON /COPIES/ NCOPY, WANTED(2000)
      LOGICAL FAILED
      COMMON /RESULT/ FAILED
