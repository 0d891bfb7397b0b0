//=== the step follows the direction
log(InclusiveRange(1, 3).step) //> 1
log(InclusiveRange(3, 1).step) //> -1
for n in InclusiveRange(7, 0, step: -3) { log(n) }
//> 7
//> 4
//> 1

//=== membership
let odd = InclusiveRange(1, 10, step: 2)
log(odd.contains(1)) //> true
log(odd.contains(9)) //> true
log(odd.contains(4)) //> false
log(odd.contains(10)) //> false
log(odd.contains(-1)) //> false
log(InclusiveRange(Int8.max, Int8.min, step: -5).contains(-128)) //> true

//=== a range may end where its type does
for n in InclusiveRange<UInt8>(254, 255) { log(n) }
//> 254
//> 255
for n in InclusiveRange(UInt256.max - 1, UInt256.max) { log(UInt256.max - n) }
//> 1
//> 0

//=== a step of zero
InclusiveRange(1, 2, step: 0) //~ abort invalid-range cannot be zero

//=== a step away from the end
InclusiveRange(1, 2, step: -1) //~ abort invalid-range moving away

//=== an unsigned range cannot descend
InclusiveRange<UInt8>(2, 1) //~ abort invalid-range unsigned
