C     The item of words to load that is being gathered: NWORDS so far.
      COMMON /PENDNG/ WORDS(9), NWORDS
