//=== if and else chain
fun grade(_ points: Int): String {
    if points > 89 {
        return "top"
    } else if (points > 49) {
        return "pass"
    } else {
        return "fail"
    }
}
log([grade(90), grade(50), grade(49)]) //> ["top", "pass", "fail"]

//=== a test is a boolean
if 1 {} //~ error type-mismatch
while "yes" {} //~ error type-mismatch

//=== braces are required
if true log(1) //~ error syntax-unexpected-token

//=== while tests first
var n = 1
while n > 1 { log("never") }
while n < 100 { n = n * 3 }
log(n) //> 243

//=== for visits each element
let none: [Int] = []
for n in none { log("never") }
for index, name in ["a", "b"] { log(index.toString().concat(name)) }
//> "0a"
//> "1b"

//=== for needs something to iterate over
for n in 3 {} //~ error not-iterable

//=== a loop's element is constant
for n in [1] { n = 2 } //~ error assignment-to-constant

//=== break and continue affect the innermost loop
let seen: [Int] = []
for tens in [10, 20, 30] {
    if tens == 20 { continue }
    var ones = 0
    while true {
        ones = ones + 1
        if ones == 2 { continue }
        if ones == 4 { break }
        seen.append(tens + ones)
    }
}
log(seen) //> [11, 13, 31, 33]

//=== break and continue need a loop
fun f() { break } //~ error misplaced-jump
fun g() { continue } //~ error misplaced-jump

//=== return leaves every loop
fun find(): Int {
    for a in [1, 2] { for b in [3, 4] { if a + b == 5 { return a * b } } }
    return 0
}
log(find()) //> 4

//=== switch takes the first case that matches, and no other
fun name(_ n: Int): String {
    var text = ""
    switch n {
    case 1: text = text.concat("one")
    case 1: text = text.concat("again")
    case 1 + 1:
        if true { break }
        text = "unreached"
    default: text = "many"
    }
    return text
}
log([name(1), name(2), name(3)]) //> ["one", "", "many"]

//=== a case has the subject's type
switch 1 { case "one": log(1) } //~ error

//=== default comes last
switch 1 {
default: log(0) //~ error misplaced-default
case 1: log(1)
}
