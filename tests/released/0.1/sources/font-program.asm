/* The font program of hint-transfer. Its functions have the numbers and arguments that VTT's compiler
   expects, and round to whole pixels in every rendering mode. Arguments are listed in push order.
   Control value 20 is scratch space. Storage location 2 holds the rendering mode. */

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

/* Stores the rendering mode: 0 black and white, 1 grey, 2 ClearType. */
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
  #PUSH, 64, 2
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
  #PUSH, 64, 2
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
