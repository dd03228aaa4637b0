C     The scratch file is a stream of words, 128 to a record. Each line
C     is its length in bytes, and then its words. USED counts the words
C     of BUFFER that have been filled or read. RECORD has the present
C     line, and NUMBRD says if the line before had a sequence number.
      LOGICAL NUMBRD
      COMMON /SCRTCH/ BUFFER(128), USED, RECORD(128), NUMBRD
