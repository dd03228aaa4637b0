C     The open blocks, of which number DEPTH is the innermost. Each has
C     the action that will close it, the line that opened it, whether it
C     has had its ELSE, and one of these states:
C     TAKING  Its lines are being assembled.
C     SEEKNG  No branch has been taken yet.
C     TAKEN   An earlier branch was taken.
C     PASSED  The whole block is being passed over.
      LOGICAL HADELS
      COMMON /BLOCKS/ CLOSER(32), OPENED(32), HADELS(32), STATE(32),
     +  DEPTH
      COMMON /STATES/ TAKING, SEEKNG, TAKEN, PASSED
