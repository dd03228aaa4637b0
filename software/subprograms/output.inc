C     The writer's own state: its unit, the records of the module that
C     have been written, and the NWORDS words of the next.
      COMMON /OBJOUT/ TARGET, NRECS, NWORDS, RECORD(128)
