//=== escapes
log("\0\\\t\n\r\"\'".utf8) //> [0, 92, 9, 10, 13, 34, 39]
log("\u{41}\u{000020AC}".utf8) //> [65, 226, 130, 172]

//=== an unknown escape
let s = "\q" //~ error syntax-invalid-escape

//=== a string ends on its line
let s = "open //~ error syntax-unterminated-string

//=== length counts what a reader sees
log("stone".length) //> 5
log("e\u{301}".length) //> 1
log("\u{1F1EE}\u{1F1F9}".length) //> 1
log("a\r\nb".length) //> 3

//=== equivalent spellings are equal
let joined: Character = "\u{E9}"
let split: Character = "e\u{301}"
log(joined == split) //> true
log("caf\u{E9}" == "cafe\u{301}") //> true
log({"caf\u{E9}": 1}["cafe\u{301}"]) //> 1

//=== a character is exactly one
let two: Character = "ab" //~ error invalid-character
let none: Character = "" //~ error invalid-character

//=== concat makes a new string
let first = "moon"
log(first.concat("light")) //> "moonlight"
log(first) //> "moon"

//=== slice excludes its end
log("moonlight".slice(from: 4, upTo: 7)) //> "lig"
log("moon".slice(from: 4, upTo: 4)) //> ""
log("e\u{301}te".slice(from: 1, upTo: 3)) //> "te"

//=== slice past the end
log("moon".slice(from: 1, upTo: 5)) //~ abort index-out-of-bounds

//=== slice backwards
log("moon".slice(from: 3, upTo: 2)) //~ abort index-out-of-bounds

//=== hexadecimal
log("00fFa1".decodeHex()) //> [0, 255, 161]
log(String.encodeHex([0, 255, 161])) //> "00ffa1"

//=== an odd number of digits
log("abc".decodeHex()) //~ abort invalid-hex

//=== not a digit
log("zz".decodeHex()) //~ abort invalid-hex

//=== lower case
log("MoSSo 1".toLower()) //> "mosso 1"

//=== indexing gives a character
let letter: Character = "moon"[3]
log(letter.toString()) //> "n"
log("moon"[4]) //~ abort index-out-of-bounds

//=== strings have no plus
log("a" + "b") //~ error invalid-operands

//=== length cannot be set
var s = "moon"
s.length = 2 //~ error assignment-to-constant
