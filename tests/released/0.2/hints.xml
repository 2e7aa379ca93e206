<?xml version="1.0" encoding="UTF-8"?>
<ttFont ttVttLibVersion="1.0">
  <fpgm>
    <assembly>/* The font program of hint-transfer. Its functions have the numbers and arguments that VTT's compiler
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
  MIRP[m&lt;rGr]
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
  MDRP[M&lt;rGr]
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
</assembly>
  </fpgm>
  <prep>
    <assembly>CALL[], 84
#PUSHOFF
MPPEM[]
#PUSH, 2047
GT[]
MPPEM[]
#PUSH, 8
LT[]
OR[]
#PUSH, 1
GETINFO[]
#PUSH, 37
GTEQ[]
#PUSH, 1
GETINFO[]
#PUSH, 64
LTEQ[]
AND[]
#PUSH, 6
GETINFO[]
#PUSH, 0
NEQ[]
AND[]
OR[]
IF[]
#PUSH, 1, 1
INSTCTRL[]
EIF[]
#PUSHON
SCANCTRL[], 400
SCANTYPE[], 1
SCANTYPE[], 5
SVTCA[Y]
SCVTCI[], 96
WS[], 3, 96
#PUSHOFF
MPPEM[]
#PUSH, 29
GTEQ[]
IF[]
#PUSH, 3, 64, 64
SCVTCI[]
WS[]
EIF[]
MPPEM[]
#PUSH, 144
GTEQ[]
IF[]
#PUSH, 3, 0, 0
SCVTCI[]
WS[]
EIF[]
#PUSHON
CALL[], 25, 42, 21, 85
CALL[], 26, 42, 22, 85
CALL[], 27, 42, 23, 85
CALL[], 32, 31, 148, 31
CALL[], 33, 31, 93, 31
</assembly>
  </prep>
  <cvt>
    <talk>InstructionsOn @8..2047
DropOutCtrlOff @144
CvtCutIn = 1.5, 1@29, 0@144

20: 0 /* scratch */

Grey Y SquareHeight
21: 0 /* baseline */
22: 700 /* capitals */
23: 510 /* x-height */
24: 750 /* ascenders */
RoundHeight
25: -12 ~ 21 @42
26: 12 ~ 22 @42
27: 12 ~ 23 @42

Black X StraightStroke
30:   170 /* stems */
Y
31:   129 /* all bars; no glyph uses it */
32:   132 = 31 @148 /* straight bars; the outlines have 76 */
RoundStroke
33:   134 = 31 @93
/* ASM("CALL[], 64, 33, 18, 71") -- dropped: it repaired the source's pixels */
</talk>
  </cvt>
  <glyf>
    <TTGlyph ID="0">
      <instructions>
        <talk>/* Transferred from .notdef in Sample Regular */
YAnchor(4,21) /* generated */
YAnchor(6,22) /* generated */
YLink(4,0,32,&gt;=) /* generated */
YLink(6,2,32,&gt;=) /* generated */
Smooth() /* generated */
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 4, 21
MIAP[R], 6, 22
SRP0[], 4
MIRP[m&gt;RBl], 0, 32
SRP0[], 6
MIRP[m&gt;RBl], 2, 32
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="1">
      <instructions>
        <talk></talk>
        <assembly></assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="2">
      <instructions>
        <talk>/* Transferred from E in Sample Regular */
YAnchor(9,21)
YLink(9,7,32)
YAnchor(10,22)
YLink(10,1,32)
/* the middle bar */
YIPAnchor(9,2,10)
YLink(2,5,32)
XAnchor(9)
XLink(9,1,30)
XShift(1,2,5,6)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 9, 21
MIRP[m&gt;RBl], 7, 32
MIAP[R], 10, 22
MIRP[m&gt;RBl], 1, 32
SRP2[], 9
IP[], 2
MDAP[R], 2
MIRP[m&gt;RBl], 5, 32
SVTCA[X]
MDAP[R], 9
MIRP[m&gt;RBl], 1, 30
SLOOP[], 3
SHP[2], 2, 5, 6
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="3">
      <instructions>
        <talk>/* Transferred from H in Sample Regular */
YAnchor(9,21)
YShift(9,4)
YAnchor(10,22)
YShift(10,2)
YIPAnchor(9,0,10)
YLink(0,7,32)
XAnchor(9)
XLink(9,11,30)
XAnchor(3)
XLink(3,2,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 9, 21
SHP[1], 4
MIAP[R], 10, 22
SHP[1], 2
SRP2[], 9
IP[], 0
MDAP[R], 0
MIRP[m&gt;RBl], 7, 32
SVTCA[X]
MDAP[R], 9
MIRP[m&gt;RBl], 11, 30
MDAP[R], 3
MIRP[m&gt;RBl], 2, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="4">
      <instructions>
        <talk>/* Transferred from I in Sample Regular */
YAnchor(1,21)
YAnchor(2,22)
XAnchor(1)
XLink(1,3,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 1, 21
MIAP[R], 2, 22
SVTCA[X]
MDAP[R], 1
MIRP[m&gt;RBl], 3, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="5">
      <instructions>
        <talk>/* Transferred from L in Sample Regular */
YAnchor(3,21)
YLink(3,0,32)
YAnchor(4,22)
XAnchor(3)
XLink(3,5,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 3, 21
MIRP[m&gt;RBl], 0, 32
MIAP[R], 4, 22
SVTCA[X]
MDAP[R], 3
MIRP[m&gt;RBl], 5, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="6">
      <instructions>
        <talk>/* Transferred from O in Sample Regular */
YAnchor(21,25)
YLink(21,9,33)
YAnchor(15,26)
YLink(15,3,33)
XAnchor(12)
XLink(12,6,30)
XAnchor(18)
XLink(18,0,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 21, 25
MIRP[m&gt;RBl], 9, 33
MIAP[R], 15, 26
MIRP[m&gt;RBl], 3, 33
SVTCA[X]
MDAP[R], 12
MIRP[m&gt;RBl], 6, 30
MDAP[R], 18
MIRP[m&gt;RBl], 0, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="7">
      <instructions>
        <talk>/* Transferred from T in Sample Regular */
YAnchor(5,21)
YAnchor(0,22)
YLink(0,7,32)
YShift(7,3)
XAnchor(5)
XLink(5,4,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 5, 21
MIAP[R], 0, 22
MIRP[m&gt;RBl], 7, 32
SHP[2], 3
SVTCA[X]
MDAP[R], 5
MIRP[m&gt;RBl], 4, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="8">
      <instructions>
        <talk>/* Transferred from V in Sample Regular */
YAnchor(4,21)
YAnchor(5,22)
YShift(5,6,1,2)
YShift(4,3)
YInterpolate(4,0,5)
XAnchor(5)
XAnchor(2)
XInterpolate(5,4,3,2)
Diagonal&gt;&gt;(5,6,4,0,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 4, 21
MIAP[R], 5, 22
SLOOP[], 3
SHP[1], 6, 1, 2
SRP1[], 4
SHP[1], 3
SRP2[], 5
IP[], 0
SVTCA[X]
MDAP[R], 5
MDAP[R], 2
IP[], 4
IP[], 3
SDPVTL[R], 5, 4
SRP0[], 5
CALL[], 6, 30, 5, 4, 20
RDTG[]
SRP0[], 6
MDRP[m&lt;RGr], 0
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="9">
      <instructions>
        <talk>/* Transferred from i in Sample Regular */
YAnchor(5,21)
YAnchor(6,23)
YDist(6,1,&gt;=)
YDist(1,2,&gt;=)
XAnchor(5)
XLink(5,7,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 5, 21
MIAP[R], 6, 23
MDRP[M&gt;RWh], 1
MDRP[m&gt;RBl], 2
SVTCA[X]
MDAP[R], 5
MIRP[m&gt;RBl], 7, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="10">
      <instructions>
        <talk>/* Transferred from l in Sample Regular */
YAnchor(1,21)
YAnchor(2,24)
XAnchor(1)
XLink(1,3,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 1, 21
MIAP[R], 2, 24
SVTCA[X]
MDAP[R], 1
MIRP[m&gt;RBl], 3, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="11">
      <instructions>
        <talk>/* Transferred from o in Sample Regular */
YAnchor(21,25)
YLink(21,9,33)
YAnchor(15,27)
YLink(15,3,33)
XAnchor(12)
XLink(12,6,30)
XAnchor(18)
XLink(18,0,30)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 21, 25
MIRP[m&gt;RBl], 9, 33
MIAP[R], 15, 27
MIRP[m&gt;RBl], 3, 33
SVTCA[X]
MDAP[R], 12
MIRP[m&gt;RBl], 6, 30
MDAP[R], 18
MIRP[m&gt;RBl], 0, 30
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="12">
      <instructions>
        <talk>/* Transferred from acute in Sample Regular */
YAnchor(1)
YDist(1,2,&gt;=)
Smooth()
</talk>
        <assembly>SVTCA[Y]
MDAP[R], 1
MDRP[m&gt;RBl], 2
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="13">
      <instructions>
        <talk>/* No source has this glyph */
YAnchor(6,21) /* generated */
YAnchor(8,22) /* generated */
YLink(8,0,32,&gt;=) /* generated */
YIPAnchor(6,2,8) /* generated */
YLink(2,4,32,&gt;=) /* generated */
Smooth() /* generated */
</talk>
        <assembly>SVTCA[Y]
MIAP[R], 6, 21
MIAP[R], 8, 22
MIRP[m&gt;RBl], 0, 32
SRP2[], 6
IP[], 2
MDAP[R], 2
MIRP[m&gt;RBl], 4, 32
IUP[Y]
IUP[X]
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="14">
      <instructions>
        <talk></talk>
        <assembly>OFFSET[R], 2, 0, 0
OFFSET[R], 12, 20, 190
SVTCA[Y]
SRP0[], 10
#PUSHOFF
#PUSH, 13, 13, 10
MD[O]
ROUND[Wh]
#PUSH, 64
MAX[]
MSIRP[m]
#PUSHON
SHC[2], 1
SVTCA[X]
CALL[], 13, 15, 9, 33, 8, 87
SHC[2], 1
</assembly>
      </instructions>
    </TTGlyph>
    <TTGlyph ID="15">
      <instructions>
        <talk></talk>
        <assembly>OFFSET[R], 11, 0, 0
OFFSET[R], 12, 20, 0
SVTCA[Y]
SRP0[], 15
#PUSHOFF
#PUSH, 25, 25, 15
MD[O]
ROUND[Wh]
#PUSH, 64
MAX[]
MSIRP[m]
#PUSHON
SHC[2], 2
SVTCA[X]
CALL[], 25, 27, 12, 31, 18, 87
SHC[2], 2
</assembly>
      </instructions>
    </TTGlyph>
  </glyf>
</ttFont>
