C     The module that is being loaded, and its location counter. That is
C     OFFSET words into SPACE, which is a common block's entry, or 0 for
C     the module itself, or -1 for absolute memory. WARNED is true once
C     the module has been found to use that.
      LOGICAL WARNED
      COMMON /COUNTR/ MODULE, SPACE, OFFSET, WARNED
