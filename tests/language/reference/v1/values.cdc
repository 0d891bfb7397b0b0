//=== mixed literals take the common supertype
log([1, "two"].getType().identifier) //> "[HashableStruct]"
log([1, nil].getType().identifier) //> "[(Int)?]"
log([Int8(1), Int16(2)].getType().identifier) //> "[SignedInteger]"
log({1: [1], 2: true}.getType().identifier) //> "{Int:AnyStruct}"

//=== nothing is inferred from an empty literal
let list = [] //~ error annotation-needed
let table = {} //~ error annotation-needed

//=== a cast supplies the type
log(([] as [Bool]).length + ({} as {Int: Int}).length) //> 0

//=== a container keeps its own type
let numbers = [1]
let things: [AnyStruct] = numbers
log(things.getType() == Type<[Int]>()) //> true
things.append("two") //~ abort container-update

//=== a downcast does not look at the elements
let things: [AnyStruct] = [1]
log(things as? [Int]) //> nil

//=== forcing what is not optional does nothing
let count = 3
log(count!) //> 3

//=== wide words and wide fixed point
log(Word128.max + 3) //> 2
log(Word256.min - 1 == Word256.max) //> true
let third = UFix128(1) / 3.0
log(third) //> 0.333333333333333333333333

//=== a conversion to a word wraps
let n = 300
log(Word8(n)) //> 44

//=== numbers from text and bytes
log([UInt8.fromString("200"), UInt8.fromString("256"), UInt8.fromString("-0")]) //> [200, nil, nil]
log([UFix64.fromString("2.5"), UFix64.fromString("2."), UFix64.fromString(".5")]) //> [2.50000000, nil, nil]
log([Int16.fromBigEndianBytes([255, 254]), Int16.fromBigEndianBytes([0, 0, 1])]) //> [-2, nil]

//=== addresses from text and bytes
log([Address.fromString("0x2a"), Address.fromString("2a")]) //> [0x000000000000002a, nil]
log(Address.fromBytes([1, 0])) //> 0x0000000000000100
log(Address.fromBytes([1, 2, 3, 4, 5, 6, 7, 8, 9])) //~ abort overflow

//=== templates
let count = 3
let fruit = "figs"
log("\(count + 1) \(fruit) at \(1.5), \(true)") //> "4 figs at 1.50000000, true"

//=== a template shows only simple values
log("\([1])") //~ error type-mismatch

//=== a template is not empty
log("\()") //~ error syntax-unexpected-token

//=== searching and splitting strings
let line = "a,b,,c"
log(line.split(separator: ",")) //> ["a", "b", "", "c"]
log(line.replaceAll(of: ",", with: "--")) //> "a--b----c"
log([line.count(","), line.index(of: "b"), line.index(of: "z")]) //> [3, 2, -1]
log(line.contains(",,")) //> true
log(String.join(["x", "y"], separator: "+")) //> "x+y"

//=== strings from parts
log([String.fromUTF8([111, 107]), String.fromUTF8([255])]) //> ["ok", nil]
log(String.fromCharacters(["o", "k"])) //> "ok"
for letter in "ok" { log(letter.utf8) }
//> [111]
//> [107]

//=== more is ordered
log(["ant" < "bee", false < true, [1, 2] < [1, 3], [1] < [1, 0]]) //> [true, true, true, true]

//=== functions over arrays
let sizes = [3, 1, 2]
log(sizes.reverse()) //> [2, 1, 3]
log(sizes.map(fun (n: Int): String { return n.toString() })) //> ["3", "1", "2"]
log(sizes.filter(view fun (n: Int): Bool { return n > 1 })) //> [3, 2]

//=== a filter is a view
[1].filter(fun (n: Int): Bool { return true }) //~ error type-mismatch

//=== changing an array's kind
let open = [1, 2]
log([open.toConstantSized<[Int; 2]>() == nil, open.toConstantSized<[Int; 3]>() == nil]) //> [false, true]
let fixed: [Int; 1] = [9]
log(fixed.toVariableSized().concat(open)) //> [9, 1, 2]

//=== forEachKey stops when told
{"a": 1, "b": 2, "c": 3}.forEachKey(fun (key: String): Bool {
    log(key)
    return key != "b"
})
//> "a"
//> "b"

//=== a container does not change while it is iterated over
let list = [1]
for n in list { list.append(n) } //~ abort mutated-during-iteration

//=== ranges
let down = InclusiveRange(9, 2, step: -3)
log([down.start, down.end, down.step]) //> [9, 2, -3]
log([down.contains(6), down.contains(5)]) //> [true, false]
for n in down { log(n) }
//> 9
//> 6
//> 3

//=== a range's step leads to its end
let lost = InclusiveRange(1, 5, step: -1) //~ abort invalid-range

//=== types are built at run time
log(OptionalType(Type<Int>()) == Type<Int?>()) //> true
log(ConstantSizedArrayType(type: Type<Int>(), size: 2) == Type<[Int; 2]>()) //> true
log(DictionaryType(key: Type<[Int]>(), value: Type<Int>())) //> nil
log(ReferenceType(entitlements: ["Mutate"], type: Type<[Int]>()) == Type<auth(Mutate) &[Int]>()) //> true
log(CapabilityType(Type<Int>())) //> nil
log(CompositeType("A.0000000000000001.Nowhere")) //> nil

//=== paths from text
log(StoragePath(identifier: "vault")) //> /storage/vault
log(/public/vault.toString()) //> "/public/vault"

//=== guard keeps the binding
fun total(_ parts: [Int?]): Int {
    var sum = 0
    for part in parts {
        guard let value = part else { continue }
        guard value >= 0 else { break }
        sum = sum + value
    }
    return sum
}
log(total([1, nil, 2, -1, 4])) //> 3

//=== a guard's else leaves
fun check(_ n: Int) { guard n > 0 else { log("negative") } } //~ error guard-falls-through
