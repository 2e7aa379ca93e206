/* The font program of hint-transfer. Its functions have the numbers and arguments that VTT's compiler
   expects, and round all but hairlines to whole pixels. Arguments are listed in push order.
   Control value 20 is scratch space. Storage location 2 holds the rendering mode, 3 the cut-in, 4 whether the
   stems are hairlines, 10 and 11 the italic angle as x and y, and 6 and 7 the adjusted angle. Locations 12 to 23
   last for one call.
   A direction is 0 for x, 1 for y, 2 and 3 for their italic forms, and 4 and 5 for the adjusted ones.
   A value of -1 stands for the outline's own length. */

/* distance: rounds it to whole pixels, without touching the round state. */
FDEF[], 1
#BEGIN
#PUSHOFF
  DUP[]
  ABS[]
  #PUSH, 32
  ADD[]
  FLOOR[]
  SWAP[]
  #PUSH, 0
  LT[]
  IF[]
  NEG[]
  EIF[]
#PUSHON
#END
ENDF[]

/* parent, child, length, minimum: puts the child at the rounded length from its parent, on its own side. */
FDEF[], 2
#BEGIN
#PUSHOFF
  SWAP[]
  ABS[]
  #PUSH, 1
  CALL[]
  MAX[]
  #PUSH, 2
  CINDEX[]
  #PUSH, 4
  CINDEX[]
  MD[O]
  #PUSH, 0
  LT[]
  IF[]
  NEG[]
  EIF[]
  ROLL[]
  SRP0[]
  MSIRP[M]
#PUSHON
#END
ENDF[]

/* parent, child, value: leaves parent, child and the value's length, or their own if it is past the cut-in. */
FDEF[], 3
#BEGIN
#PUSHOFF
  RCVT[]
  ABS[]
  #PUSH, 2
  CINDEX[]
  #PUSH, 4
  CINDEX[]
  MD[O]
  ABS[]
  DUP[]
  #PUSH, 3
  CINDEX[]
  SUB[]
  ABS[]
  #PUSH, 3
  RS[]
  GT[]
  IF[]
  SWAP[]
  EIF[]
  POP[]
#PUSHON
#END
ENDF[]

/* low, high: whether the size lies in this range. */
FDEF[], 4
#BEGIN
#PUSHOFF
  MPPEM[]
  GTEQ[]
  SWAP[]
  MPPEM[]
  LTEQ[]
  AND[]
#PUSHON
#END
ENDF[]

/* rise, run, location: stores their angle there. Two twilight points let the rasteriser work it out. */
FDEF[], 6
#BEGIN
#PUSHOFF
  #PUSH, 0
  SZPS[]
  SVTCA[X]
  #PUSH, 20
  ROLL[]
  WCVTP[]
  #PUSH, 1, 20
  MIAP[r]
  SVTCA[Y]
  #PUSH, 20
  ROLL[]
  WCVTP[]
  #PUSH, 2, 20
  MIAP[r]
  #PUSH, 2, 1
  SPVTL[r]
  GPV[]
  SWAP[]
  NEG[]
  SWAP[]
  ROLL[]
  #PUSH, 18
  CALL[]
  #PUSH, 1
  SZPS[]
#PUSHON
#END
ENDF[]

/* direction: sets both vectors. */
FDEF[], 7
#BEGIN
#PUSHOFF
  SVTCA[X]
  DUP[]
  #PUSH, 1
  EQ[]
  IF[]
  SVTCA[Y]
  EIF[]
  DUP[]
  #PUSH, 2
  EQ[]
  IF[]
  #PUSH, 9
  CALL[]
  EIF[]
  DUP[]
  #PUSH, 3
  EQ[]
  IF[]
  #PUSH, 10
  CALL[]
  EIF[]
  DUP[]
  #PUSH, 4
  EQ[]
  IF[]
  #PUSH, 16
  CALL[]
  EIF[]
  #PUSH, 5
  EQ[]
  IF[]
  #PUSH, 40
  CALL[]
  EIF[]
#PUSHON
#END
ENDF[]

/* location: the vector that is stored there, as x and y. */
FDEF[], 8
#BEGIN
#PUSHOFF
  DUP[]
  RS[]
  SWAP[]
  #PUSH, 1
  ADD[]
  RS[]
#PUSHON
#END
ENDF[]

/* Italic x: measures across the angle, and moves in x. */
FDEF[], 9
#BEGIN
#PUSHOFF
  SVTCA[X]
  #PUSH, 10, 8
  CALL[]
  SWAP[]
  NEG[]
  SPVFS[]
#PUSHON
#END
ENDF[]

/* Italic y: measures in y, and moves along the angle. */
FDEF[], 10
#BEGIN
#PUSHOFF
  SVTCA[Y]
  #PUSH, 10, 8
  CALL[]
  SFVFS[]
#PUSHON
#END
ENDF[]

/* side, other side, value: the stroke's weight in whole pixels, at least one, with the sign that the outline has. */
FDEF[], 11
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 0
  LT[]
  IF[]
  POP[]
  DUP[]
  #PUSH, 3
  CINDEX[]
  MD[O]
  ABS[]
  ELSE[]
  #PUSH, 3
  CALL[]
  EIF[]
  #PUSH, 1
  CALL[]
  #PUSH, 64
  MAX[]
  ROLL[]
  ROLL[]
  SWAP[]
  MD[O]
  #PUSH, 0
  LT[]
  IF[]
  NEG[]
  EIF[]
#PUSHON
#END
ENDF[]

/* side, other side, value: interpolates a stroke between rp1 and rp2, and puts it on the grid with its middle there. */
FDEF[], 12
#BEGIN
#PUSHOFF
  #PUSH, 3
  CINDEX[]
  IP[]
  #PUSH, 2
  CINDEX[]
  IP[]
  #PUSH, 3
  CINDEX[]
  #PUSH, 3
  CINDEX[]
  ROLL[]
  #PUSH, 11
  CALL[]
  #PUSH, 3
  CINDEX[]
  GC[N]
  #PUSH, 3
  CINDEX[]
  GC[N]
  ADD[]
  #PUSH, 2
  CINDEX[]
  SUB[]
  #PUSH, 32
  MUL[]
  #PUSH, 1
  CALL[]
  #PUSH, 4
  MINDEX[]
  #PUSH, 2
  CINDEX[]
  SCFS[]
  ADD[]
  SCFS[]
#PUSHON
#END
ENDF[]

/* point: makes it all three reference points. */
FDEF[], 13
#BEGIN
#PUSHOFF
  DUP[]
  SRP0[]
  DUP[]
  SRP1[]
  SRP2[]
#PUSHON
#END
ENDF[]

/* parent, child, value: moves the child to a stroke's weight from its parent. No reference point changes. */
FDEF[], 14
#BEGIN
#PUSHOFF
  #PUSH, 3
  CINDEX[]
  #PUSH, 3
  CINDEX[]
  ROLL[]
  #PUSH, 11
  CALL[]
  ROLL[]
  GC[N]
  ADD[]
  SCFS[]
#PUSHON
#END
ENDF[]

/* direction, location: stores the direction's freedom vector there. */
FDEF[], 15
#BEGIN
#PUSHOFF
  SWAP[]
  #PUSH, 7
  CALL[]
  GFV[]
  ROLL[]
  #PUSH, 18
  CALL[]
#PUSHON
#END
ENDF[]

/* Adjusted italic x. */
FDEF[], 16
#BEGIN
#PUSHOFF
  SVTCA[X]
  #PUSH, 6, 8
  CALL[]
  SWAP[]
  NEG[]
  SPVFS[]
#PUSHON
#END
ENDF[]

/* two points, location: stores the vector along their line there. */
FDEF[], 17
#BEGIN
#PUSHOFF
  ROLL[]
  ROLL[]
  SFVTL[r]
  GFV[]
  ROLL[]
  #PUSH, 18
  CALL[]
#PUSHON
#END
ENDF[]

/* x, y, location: stores a vector. */
FDEF[], 18
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 1
  ADD[]
  ROLL[]
  WS[]
  SWAP[]
  WS[]
#PUSHON
#END
ENDF[]

/* parent, child, value, location: stores one end of a diagonal there. */
FDEF[], 19
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 2
  ADD[]
  ROLL[]
  WS[]
  #PUSH, 18
  CALL[]
#PUSHON
#END
ENDF[]

/* Diagonal. point, value, two points of the fixed edge: sets the stroke's weight from rp0. */
FDEF[], 20
#BEGIN
#PUSHOFF
  SDPVTL[R]
  RCVT[]
  ABS[]
  #PUSH, 1
  CALL[]
  #PUSH, 64
  MAX[]
  #PUSH, 20
  SWAP[]
  WCVTP[]
  #PUSH, 20
  MIRP[m<rGr]
  RTG[]
#PUSHON
#END
ENDF[]

/* Sets the weight of a diagonal at both ends. The first is stored at 12 and the second at 15, and their freedom
   vectors at 18 and 20. If the parents lie on different edges, each child moves the other's edge, so this is
   done three times. 22 and 23 get the far ends of the parents' edges. */
FDEF[], 21
#BEGIN
#PUSHOFF
  #PUSH, 12
  RS[]
  #PUSH, 15
  RS[]
  SDPVTL[R]
  #PUSH, 12, 8
  CALL[]
  MD[O]
  #PUSH, 0
  LT[]
  #PUSH, 15, 8
  CALL[]
  MD[O]
  #PUSH, 0
  LT[]
  EQ[]
  IF[]
  #PUSH, 15
  RS[]
  #PUSH, 12
  RS[]
  ELSE[]
  #PUSH, 16
  RS[]
  #PUSH, 13
  RS[]
  EIF[]
  #PUSH, 22, 18
  CALL[]
  #PUSH, 3, 22
  LOOPCALL[]
#PUSHON
#END
ENDF[]

/* One pass of that. */
FDEF[], 22
#BEGIN
#PUSHOFF
  #PUSH, 12
  RS[]
  #PUSH, 22
  RS[]
  SDPVTL[R]
  #PUSH, 18, 8
  CALL[]
  SFVFS[]
  #PUSH, 12, 8
  CALL[]
  #PUSH, 14
  RS[]
  #PUSH, 14
  CALL[]
  #PUSH, 15
  RS[]
  #PUSH, 23
  RS[]
  SDPVTL[R]
  #PUSH, 20, 8
  CALL[]
  SFVFS[]
  #PUSH, 15, 8
  CALL[]
  #PUSH, 17
  RS[]
  #PUSH, 14
  CALL[]
#PUSHON
#END
ENDF[]

/* parent, child, parent, child, value, value: the rest of 120 to 123. */
FDEF[], 23
#BEGIN
#PUSHOFF
  #PUSH, 4
  MINDEX[]
  #PUSH, 4
  MINDEX[]
  ROLL[]
  #PUSH, 15, 19
  CALL[]
  #PUSH, 12, 19
  CALL[]
  #PUSH, 21
  CALL[]
  #PUSH, 12
  RS[]
  SRP0[]
#PUSHON
#END
ENDF[]

/* direction, parent, (side, other side, value) twice, parent: the rest of 126 to 129. */
FDEF[], 24
#BEGIN
#PUSHOFF
  SRP2[]
  #PUSH, 15, 19
  CALL[]
  #PUSH, 12, 19
  CALL[]
  SRP1[]
  #PUSH, 7
  CALL[]
  #PUSH, 12
  RS[]
  IP[]
  #PUSH, 15
  RS[]
  IP[]
  #PUSH, 21
  CALL[]
  #PUSH, 16
  RS[]
  #PUSH, 13
  CALL[]
#PUSHON
#END
ENDF[]

/* point: how far it has moved. */
FDEF[], 25
#BEGIN
#PUSHOFF
  DUP[]
  GC[N]
  SWAP[]
  GC[O]
  SUB[]
#PUSHON
#END
ENDF[]

/* point: moves it as the two stored at 12 and 13 have moved, in proportion if it lies between them and else as
   the nearer one. Leaves the next point. The proportion is in 4,096ths. */
FDEF[], 26
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 12
  RS[]
  MD[O]
  #PUSH, 4096
  MUL[]
  #PUSH, 13
  RS[]
  #PUSH, 12
  RS[]
  MD[O]
  DUP[]
  IF[]
  DIV[]
  ELSE[]
  SWAP[]
  POP[]
  EIF[]
  #PUSH, 0
  MAX[]
  #PUSH, 4096
  MIN[]
  #PUSH, 13
  RS[]
  #PUSH, 25
  CALL[]
  #PUSH, 12
  RS[]
  #PUSH, 25
  CALL[]
  SUB[]
  MUL[]
  #PUSH, 4096
  DIV[]
  #PUSH, 12
  RS[]
  #PUSH, 25
  CALL[]
  ADD[]
  #PUSH, 2
  CINDEX[]
  GC[O]
  ADD[]
  #PUSH, 2
  CINDEX[]
  SWAP[]
  SCFS[]
  #PUSH, 1
  ADD[]
#PUSHON
#END
ENDF[]

/* first point, point after the last: does that to a run of points. */
FDEF[], 27
#BEGIN
#PUSHOFF
  #PUSH, 2
  CINDEX[]
  SUB[]
  DUP[]
  IF[]
  #PUSH, 26
  LOOPCALL[]
  ELSE[]
  POP[]
  EIF[]
  POP[]
#PUSHON
#END
ENDF[]

/* Inheritance with =. child, parent, size: below that size the child equals its parent. */
FDEF[], 31
#BEGIN
#PUSHOFF
  MPPEM[]
  GT[]
  IF[]
  RCVT[]
  WCVTP[]
  ELSE[]
  POP[]
  POP[]
  EIF[]
#PUSHON
#END
ENDF[]

/* Adjusted italic y. */
FDEF[], 40
#BEGIN
#PUSHOFF
  SVTCA[Y]
  #PUSH, 6, 8
  CALL[]
  SFVFS[]
#PUSHON
#END
ENDF[]

/* Value delta. amount, value, low, high */
FDEF[], 70
#BEGIN
#PUSHOFF
  #PUSH, 4
  CALL[]
  IF[]
  SWAP[]
  #PUSH, 2
  CINDEX[]
  RCVT[]
  ADD[]
  WCVTP[]
  ELSE[]
  POP[]
  POP[]
  EIF[]
#PUSHON
#END
ENDF[]

/* amount, value, size */
FDEF[], 71
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 70
  CALL[]
#PUSHON
#END
ENDF[]

/* Point delta. point, amount, low, high */
FDEF[], 72
#BEGIN
#PUSHOFF
  #PUSH, 4
  CALL[]
  IF[]
  SHPIX[]
  ELSE[]
  POP[]
  POP[]
  EIF[]
#PUSHON
#END
ENDF[]

/* point, amount, size */
FDEF[], 73
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 72
  CALL[]
#PUSHON
#END
ENDF[]

/* 74 to 77 are 70 to 73 with a rendering mode last. In another mode the last size becomes 0. */
FDEF[], 5
#BEGIN
#PUSHOFF
  #PUSH, 2
  RS[]
  NEQ[]
  IF[]
  POP[]
  #PUSH, 0
  EIF[]
#PUSHON
#END
ENDF[]

FDEF[], 74
#BEGIN
#PUSHOFF
  #PUSH, 5
  CALL[]
  #PUSH, 70
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 75
#BEGIN
#PUSHOFF
  #PUSH, 5
  CALL[]
  #PUSH, 71
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 76
#BEGIN
#PUSHOFF
  #PUSH, 5
  CALL[]
  #PUSH, 72
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 77
#BEGIN
#PUSHOFF
  #PUSH, 5
  CALL[]
  #PUSH, 73
  CALL[]
#PUSHON
#END
ENDF[]

/* size: rounds down below it, and not at all from it on. */
FDEF[], 82
#BEGIN
#PUSHOFF
  ROFF[]
  MPPEM[]
  GT[]
  IF[]
  RDTG[]
  EIF[]
#PUSHON
#END
ENDF[]

/* Stores the rendering mode: 0 black and white, 1 grey, 2 ClearType. Both angles start upright. */
FDEF[], 84
#BEGIN
#PUSHOFF
  #PUSH, 2, 32
  GETINFO[]
  #PUSH, 0
  NEQ[]
  #PUSH, 64
  GETINFO[]
  IF[]
  POP[]
  #PUSH, 2
  EIF[]
  WS[]
  #PUSH, 0, 16384, 6, 18
  CALL[]
  #PUSH, 0, 16384, 10, 18
  CALL[]
  #PUSH, 4, 0
  WS[]
#PUSHON
#END
ENDF[]

/* Inheritance with ~. child, size, parent: the rounded parent, plus from that size on the child's offset. */
FDEF[], 85
#BEGIN
#PUSHOFF
  RCVT[]
  #PUSH, 1
  CALL[]
  SWAP[]
  MPPEM[]
  LTEQ[]
  IF[]
  #PUSH, 2
  CINDEX[]
  RCVT[]
  #PUSH, 1
  CALL[]
  ADD[]
  EIF[]
  WCVTP[]
#PUSHON
#END
ENDF[]

/* Centres an accent. two accent points, base point, 64ths of the way to, the other base point */
FDEF[], 87
#BEGIN
#PUSHOFF
  GC[N]
  ROLL[]
  GC[N]
  DUP[]
  ROLL[]
  SWAP[]
  SUB[]
  ROLL[]
  MUL[]
  ADD[]
  SWAP[]
  GC[N]
  #PUSH, 3
  CINDEX[]
  GC[N]
  ADD[]
  #PUSH, 32
  MUL[]
  SUB[]
  #PUSH, 1
  CALL[]
  #PUSH, 2
  CINDEX[]
  SRP0[]
  MSIRP[m]
#PUSHON
#END
ENDF[]

/* GlyphStrokeAngle. rise value, run value: stores the angle, and the adjusted one of whole pixels. */
FDEF[], 88
#BEGIN
#PUSHOFF
  SWAP[]
  RCVT[]
  SWAP[]
  RCVT[]
  #PUSH, 2
  CINDEX[]
  #PUSH, 2
  CINDEX[]
  #PUSH, 10, 6
  CALL[]
  SWAP[]
  #PUSH, 1
  CALL[]
  SWAP[]
  #PUSH, 1
  CALL[]
  #PUSH, 6, 6
  CALL[]
  SVTCA[X]
  RTG[]
#PUSHON
#END
ENDF[]

/* value: rounds it. */
FDEF[], 89
#BEGIN
#PUSHOFF
  DUP[]
  RCVT[]
  #PUSH, 1
  CALL[]
  WCVTP[]
#PUSHON
#END
ENDF[]

/* value of the stems: notes that they are hairlines, if they are grey and under half a pixel. */
FDEF[], 100
#BEGIN
#PUSHOFF
  RCVT[]
  ABS[]
  #PUSH, 32
  LT[]
  #PUSH, 2
  RS[]
  AND[]
  #PUSH, 4
  SWAP[]
  WS[]
#PUSHON
#END
ENDF[]

/* parent, child, length: as 2, with a minimum of a pixel. Between hairline stems a thinner bar keeps its weight. */
FDEF[], 101
#BEGIN
#PUSHOFF
  #PUSH, 2
  CINDEX[]
  #PUSH, 4
  CINDEX[]
  MD[O]
  ABS[]
  #PUSH, 64
  LT[]
  #PUSH, 4
  RS[]
  AND[]
  IF[]
  POP[]
  SWAP[]
  SRP0[]
  MDRP[M<rGr]
  ELSE[]
  #PUSH, 64, 2
  CALL[]
  EIF[]
#PUSHON
#END
ENDF[]

/* ResDist. parent, child */
FDEF[], 105
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 3
  CINDEX[]
  MD[O]
  #PUSH, 0, 2
  CALL[]
#PUSHON
#END
ENDF[]

/* The same, at least a pixel. */
FDEF[], 106
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 3
  CINDEX[]
  MD[O]
  #PUSH, 101
  CALL[]
#PUSHON
#END
ENDF[]

/* ResLink. parent, child, value */
FDEF[], 107
#BEGIN
#PUSHOFF
  #PUSH, 3
  CALL[]
  #PUSH, 0, 2
  CALL[]
#PUSHON
#END
ENDF[]

/* The same, at least a pixel. */
FDEF[], 108
#BEGIN
#PUSHOFF
  #PUSH, 3
  CALL[]
  #PUSH, 101
  CALL[]
#PUSHON
#END
ENDF[]

/* ResAnchor. point, value or -1 */
FDEF[], 114
#BEGIN
#PUSHOFF
  DUP[]
  #PUSH, 0
  LT[]
  IF[]
  POP[]
  DUP[]
  GC[N]
  ELSE[]
  RCVT[]
  EIF[]
  #PUSH, 1
  CALL[]
  #PUSH, 2
  CINDEX[]
  GC[N]
  SUB[]
  #PUSH, 2
  CINDEX[]
  SRP0[]
  MSIRP[M]
#PUSHON
#END
ENDF[]

/* ResIPAnchor. direction, plus 8 to round in x; parent, child, parent. VTT expects the second kind to leave both
   vectors where the projection vector was. */
FDEF[], 115
#BEGIN
#PUSHOFF
  GPV[]
  #PUSH, 12, 18
  CALL[]
  SRP2[]
  SWAP[]
  SRP1[]
  SWAP[]
  DUP[]
  #PUSH, 8
  LT[]
  IF[]
  #PUSH, 7
  CALL[]
  DUP[]
  IP[]
  DUP[]
  DUP[]
  GC[N]
  #PUSH, 1
  CALL[]
  SCFS[]
  DUP[]
  SRP0[]
  SRP2[]
  ELSE[]
  #PUSH, 8
  SUB[]
  #PUSH, 7
  CALL[]
  DUP[]
  IP[]
  SVTCA[X]
  DUP[]
  DUP[]
  GC[N]
  #PUSH, 1
  CALL[]
  SCFS[]
  #PUSH, 13
  CALL[]
  #PUSH, 12, 8
  CALL[]
  SPVFS[]
  SFVTPV[]
  EIF[]
#PUSHON
#END
ENDF[]

/* ResIPDist and ResIPLink. direction, parent, side, other side, value, parent, a flag that is not needed here.
   It leaves the vectors on the direction's axis. */
FDEF[], 116
#BEGIN
#PUSHOFF
  POP[]
  SRP2[]
  #PUSH, 4
  MINDEX[]
  SRP1[]
  #PUSH, 4
  MINDEX[]
  #PUSH, 7
  CALL[]
  #PUSH, 12, 4
  CINDEX[]
  WS[]
  #PUSH, 12
  CALL[]
  #PUSH, 12
  RS[]
  #PUSH, 13
  CALL[]
  GPV[]
  POP[]
  IF[]
  SVTCA[X]
  ELSE[]
  SVTCA[Y]
  EIF[]
#PUSHON
#END
ENDF[]

/* ResIPDDist and ResIPDLink. direction, parent, (side, other side, value) twice, parent */
FDEF[], 117
#BEGIN
#PUSHOFF
  SRP2[]
  #PUSH, 7
  MINDEX[]
  SRP1[]
  #PUSH, 7
  MINDEX[]
  #PUSH, 7
  CALL[]
  #PUSH, 12, 4
  CINDEX[]
  WS[]
  #PUSH, 12
  CALL[]
  #PUSH, 12
  CALL[]
  #PUSH, 12
  RS[]
  #PUSH, 13
  CALL[]
#PUSHON
#END
ENDF[]

/* ResDDist and ResDLink. parent, child, parent, child, value, value, and the children's freedom vectors.
   Here both are directions. In 121 the second is two points, in 122 the first, and in 123 both. */
FDEF[], 120
#BEGIN
#PUSHOFF
  #PUSH, 20, 15
  CALL[]
  #PUSH, 18, 15
  CALL[]
  #PUSH, 23
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 121
#BEGIN
#PUSHOFF
  #PUSH, 20, 17
  CALL[]
  #PUSH, 18, 15
  CALL[]
  #PUSH, 23
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 122
#BEGIN
#PUSHOFF
  #PUSH, 20, 15
  CALL[]
  #PUSH, 18, 17
  CALL[]
  #PUSH, 23
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 123
#BEGIN
#PUSHOFF
  #PUSH, 20, 17
  CALL[]
  #PUSH, 18, 17
  CALL[]
  #PUSH, 23
  CALL[]
#PUSHON
#END
ENDF[]

/* ResIPDDDist and ResIPDDLink. The arguments of 117, and the freedom vectors of the two other sides.
   Here both are directions. In 127 the first is two points, in 128 the second, and in 129 both. */
FDEF[], 126
#BEGIN
#PUSHOFF
  #PUSH, 20, 15
  CALL[]
  #PUSH, 18, 15
  CALL[]
  #PUSH, 24
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 127
#BEGIN
#PUSHOFF
  #PUSH, 20, 15
  CALL[]
  #PUSH, 18, 17
  CALL[]
  #PUSH, 24
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 128
#BEGIN
#PUSHOFF
  #PUSH, 20, 17
  CALL[]
  #PUSH, 18, 15
  CALL[]
  #PUSH, 24
  CALL[]
#PUSHON
#END
ENDF[]

FDEF[], 129
#BEGIN
#PUSHOFF
  #PUSH, 20, 17
  CALL[]
  #PUSH, 18, 17
  CALL[]
  #PUSH, 24
  CALL[]
#PUSHON
#END
ENDF[]

/* ResIIPDDist and ResIIPDLink. two parents, the ends of one edge, the ends of the other, value, value.
   The first end is placed as a stroke, and the second in line with it. */
FDEF[], 131
#BEGIN
#PUSHOFF
  #PUSH, 9
  CALL[]
  #PUSH, 5
  MINDEX[]
  #PUSH, 4
  MINDEX[]
  ROLL[]
  #PUSH, 15, 19
  CALL[]
  #PUSH, 12, 19
  CALL[]
  SRP2[]
  SRP1[]
  #PUSH, 12, 8
  CALL[]
  #PUSH, 14
  RS[]
  #PUSH, 12
  CALL[]
  #PUSH, 15
  RS[]
  DUP[]
  #PUSH, 12
  RS[]
  MD[O]
  #PUSH, 12
  RS[]
  GC[N]
  ADD[]
  SCFS[]
  #PUSH, 15, 8
  CALL[]
  #PUSH, 17
  RS[]
  #PUSH, 14
  CALL[]
  RTG[]
#PUSHON
#END
ENDF[]

/* Italic Smooth. two placed points: smooths those between them. */
FDEF[], 134
#BEGIN
#PUSHOFF
  #PUSH, 12, 18
  CALL[]
  #PUSH, 12
  RS[]
  #PUSH, 1
  ADD[]
  #PUSH, 13
  RS[]
  #PUSH, 27
  CALL[]
#PUSHON
#END
ENDF[]

/* placed point, last of the contour, first of the contour, placed point: the same round the contour's end. */
FDEF[], 135
#BEGIN
#PUSHOFF
  #PUSH, 4
  MINDEX[]
  #PUSH, 2
  CINDEX[]
  #PUSH, 12, 18
  CALL[]
  #PUSH, 27
  CALL[]
  #PUSH, 12
  RS[]
  #PUSH, 1
  ADD[]
  SWAP[]
  #PUSH, 1
  ADD[]
  #PUSH, 27
  CALL[]
#PUSHON
#END
ENDF[]
