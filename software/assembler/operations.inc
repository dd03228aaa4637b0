C     "npm run generate" makes this file from the instruction table.
C
C     Each of the NOPS operations has a name, packed by TRIPLE, and an
C     action. An instruction also has its first word and a slot list.
C     List L has the slots from LFIRST(L) to LFIRST(L+1)-1, of which the
C     first LFIELD(L) are fields. A slot in the first word takes 0 to
C     SLMOST, and is multiplied by SLUNIT. INDBIT is the indirect bit.
      COMMON /OPTABL/ OPNAME(4,240), OPACT(240), OPCODE(240),
     +  OPLIST(240), LFIRST(29), LFIELD(28), SLKIND(72), SLMOST(72),
     +  SLUNIT(72), NOPS, INDBIT
C
C     The kinds of slot: a register, a small number, an index, a
C     target of HOP, a word, and a word that may be left out.
      COMMON /KINDS/ QREG, QSMALL, QINDEX, QHOP, QWORD, QSPARE
C
C     The actions. XJUMP is for EXITM, ANOP, AGO and AIF.
      COMMON /ACTS/ XINSTR, XTEST, XDEBUG, XPGM, XEND, XORG, XEQU, XSET,
     +  XRES, XDFC, XDFF, XDFD, XIF, XIFDEF, XIFNDF, XELSIF, XELSE,
     +  XENDIF, XERROR, XINT, XEXT, XCOMMN, XENDC, XINCLD, XMACRO,
     +  XENDM, XREPT, XENDR, XJUMP
