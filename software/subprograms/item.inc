C     The module that is being read: its unit, its place there counted
C     from 1, and its name. One that has no name of its own goes by the
C     first that it offers. PASSED is the place reached on each unit.
      COMMON /OBJMOD/ SOURCE, ORDNAL, TITLE(2), PASSED(4)
C     Its latest item, which is NITEM words. KIND is the item's first
C     hexadecimal digit, and INDEX is 1 more than the number of the
C     common block or external that it names. HEADER is true if it is
C     the module's name or a declaration.
C       0 words to load          5 set the counter, or fill
C       1 declare a block        6 go to a block, and store or fill
C       2 an address in a block  7 the end, with any start address
C       3 offer a name           8 the end of the declarations
C       4 declare an external    9 an external's address
C                               15 the module's name
      LOGICAL HEADER
      COMMON /OBJITM/ ITEM(16), NITEM, KIND, INDEX, HEADER
