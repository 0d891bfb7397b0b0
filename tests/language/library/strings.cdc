//=== length counts what a reader sees
log("".length) //> 0
log("tab\t".length) //> 4
log("\r\n".length) //> 1
log("\n\r".length) //> 2
log("\u{1F469}\u{200D}\u{1F52C}".length) //> 1

//=== characters can form where strings meet
log("\r".concat("\n").length) //> 1
log("\u{1F1F3}".concat("\u{1F1FF}").length) //> 1
log("o".concat("\u{308}") == "\u{F6}") //> true

//=== concatenation leaves its operands alone
var grown = "ab".concat("c")
let before = grown
grown = grown.concat("d")
grown = grown.concat(grown)
log(before) //> "abc"
log(grown) //> "abcdabcd"

//=== equivalent strings are one key
let units = {"K": 1}
units["\u{212A}"] = 2
log(units.length) //> 1
log(units["K"]) //> 2

//=== slices
log("harbour".slice(from: 1, upTo: 4)) //> "arb"
log("harbour".slice(from: 7, upTo: 7)) //> ""
log("\u{F1}\r\n\u{F1}!".slice(from: 1, upTo: 3)) //> "\r\n\u{f1}"

//=== a slice past the end
"abc".slice(from: 1, upTo: 4) //~ abort index-out-of-bounds [1:4] are out of bounds (length 3)

//=== a slice that runs backwards
"abc".slice(from: 2, upTo: 1) //~ abort index-out-of-bounds invalid slice index: 2 > 1

//=== indexing yields characters
let word = "na\u{EF}ve"
log(word[2]) //> "\u{ef}"
log(word[UInt8(4)].toString()) //> "e"
log(word[0].getType().identifier) //> "Character"
log(word[5]) //~ abort index-out-of-bounds 5, but length is 5

//=== a negative index
let index = -1
log("abc"[index]) //~ abort index-out-of-bounds

//=== bytes and hexadecimal
log("a\u{20AC}".utf8) //> [97, 226, 130, 172]
log("00fFa0".decodeHex()) //> [0, 255, 160]
log("".decodeHex()) //> []
log(String.encodeHex("Hi".utf8)) //> "4869"

//=== an odd number of digits
"abc".decodeHex() //~ abort invalid-hex non-even length

//=== a letter that is no digit
"0g1".decodeHex() //~ abort invalid-hex invalid byte in hex string: 67

//=== lower case looks at one code point at a time
log("MiXed 1".toLower()) //> "mixed 1"
log("\u{391}\u{3A3}".toLower()) //> "\u{3b1}\u{3c3}"

//=== control characters are escaped when logged
log("\0\u{7}\u{1B}[2J\u{7F}\u{9B}\"\\'") //> "\0\u{7}\u{1b}[2J\u{7f}\u{9b}\"\\'"
log(PublicPath(identifier: "a\u{1B}b")) //> /public/a\u{1b}b
