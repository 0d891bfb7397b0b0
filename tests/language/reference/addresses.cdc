//=== a hexadecimal literal is an address only where one is expected
let home: Address = 0x0102030405060708
let number = 0x0102030405060708
log(home.toString()) //> "0x0102030405060708"
log(home.toBytes()) //> [1, 2, 3, 4, 5, 6, 7, 8]
log(number.getType().identifier) //> "Int"

//=== an address has 64 bits
let long: Address = 0x010203040506070809 //~ error invalid-address

//=== an address is written in hexadecimal
let decimal: Address = 12 //~ error invalid-address

//=== a string is no address
let text: Address = "0x01" //~ error type-mismatch

//=== addresses compare for equality
let a: Address = 0x2a
let number = 42
log(a == Address(number)) //> true
log(a != 0x2b) //> true

//=== addresses have no arithmetic
let a: Address = 0x2a
log(a + a) //~ error invalid-operands
