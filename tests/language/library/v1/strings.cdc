//=== strings are kept in normal form
log("e\u{301}".utf8) //> [195, 169]
log("e".concat("\u{301}").utf8) //> [195, 169]
log(String.fromUTF8([101, 204, 129])!.utf8) //> [195, 169]

//=== strings from their parts
log(String.fromUTF8([255])) //> nil
log(String.fromCharacters(["o", "k"])) //> "ok"
log(String.join(["a", "", "b"], separator: "--")) //> "a----b"
log(String.join([], separator: "-")) //> ""

//=== splitting
log("a,,b,".split(separator: ",")) //> ["a", "", "b", ""]
log("".split(separator: ",")) //> [""]
log("aaa".split(separator: "aa")) //> ["", "a"]
log("a\r\n".split(separator: "")) //> ["a", "\r\n"]

//=== replacing
log("aaaaa".replaceAll(of: "aa", with: "b")) //> "bba"
log("ab".replaceAll(of: "", with: ".")) //> ".a.b."
log("ab".replaceAll(of: "c", with: "d")) //> "ab"

//=== searching
log("starboard".index(of: "ar")) //> 2
log("starboard".index(of: "port")) //> -1
log("starboard".count("ar")) //> 2
log("abc".count("")) //> 4
log("".contains("")) //> true
log("\u{1F30A}\r\nx".index(of: "x")) //> 2

//=== a match cannot split a character
log("a\r\nb".contains("\n")) //> false
log("\r\n\n".index(of: "\n")) //> 1
let flags = "\u{1F1EA}\u{1F1F8}\u{1F1EA}\u{1F1EA}"
log(flags.contains("\u{1F1F8}\u{1F1EA}")) //> false
log(flags.index(of: "\u{1F1EA}\u{1F1EA}")) //> 1

//=== ordering
log("a" < "ab") //> true
log("Z" < "a") //> true
log("e\u{301}" > "z") //> true
log("b"[0] >= "a"[0]) //> true

//=== loops go by character
for character in "a\r\n\u{E9}" { log(character) }
//> "a"
//> "\r\n"
//> "\u{e9}"

//=== templates
let name = "Ida"
let address: Address = 0x2
log("\(name) owes \(1.5) to \(address): \(true), \(name[0]), \(/public/a)") //> "Ida owes 1.50000000 to 0x0000000000000002: true, I, /public/a"

//=== a builder
let builder = StringBuilder()
builder.append("caf")
let early = builder.toString()
builder.appendCharacter("\u{E9}")
log(early) //> "caf"
log(builder.toString()) //> "caf\u{e9}"
log(builder.length) //> 5
builder.clear()
log(builder.toString()) //> ""
