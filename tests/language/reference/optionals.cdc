//=== a value or nil
var seat: Int? = nil
log(seat) //> nil
let number = 14
seat = number
log(seat) //> 14
let row: [Int?] = [nil, 3]
log(row) //> [nil, 3]

//=== an optional is not its value
let seat: Int? = 14
log(seat + 1) //~ error invalid-operands
let plain: Int = seat //~ error type-mismatch
let absent: Int = nil //~ error type-mismatch

//=== coalescing skips the alternative when it can
fun fallback(): Int {
    log("fallback")
    return 0
}
let present: Int? = 8
let absent: Int? = nil
log(present ?? fallback()) //> 8
log(absent ?? fallback())
//> "fallback"
//> 0

//=== coalescing with an optional gives an optional
let first: Int? = nil
let second: Int? = 2
let either = first ?? second
log(either!) //> 2
log(first ?? first ?? 3) //> 3

//=== coalescing needs an optional
let count = 3
log(count ?? 0) //~ error not-optional

//=== forcing gives the value or aborts
let present: String? = "here"
let absent: String? = nil
log(present!.length) //> 4
log(absent!.length) //~ abort force-nil

//=== optionals nest
let inner: Int? = 5
let outer: Int?? = inner
log(outer!! + 1) //> 6

//=== equality looks through any number of optionals
let plain = 5
let once: Int? = 5
let twice: Int?? = 5
let none: Int?? = nil
log([plain == once, once == twice, plain == twice]) //> [true, true, true]
log([once == none, plain == nil, none == nil, once != nil]) //> [false, false, true, true]

//=== binding takes the branch that fits
fun describe(_ age: Int?): String {
    if var years = age {
        years = years + 1
        return years.toString()
    } else {
        return "unknown"
    }
}
log([describe(29), describe(nil)]) //> ["30", "unknown"]

//=== a binding is not in scope in the else branch
fun describe(_ age: Int?) {
    if let years = age {} else { log(years) } //~ error undeclared-name
}

//=== binding needs an optional
if let years = 30 {} //~ error not-optional

//=== map
let present: Int? = 21
let absent: Int? = nil
let twice = fun (n: Int): Int { return n * 2 }
log([present.map(twice), absent.map(twice)]) //> [42, nil]

//=== chaining reaches members, or gives nil
struct Lamp {
    var level: Int
    init() { self.level = 1 }
    fun raise(by: Int): Int {
        self.level = self.level + by
        return self.level
    }
}
let lamp: Lamp? = Lamp()
let none: Lamp? = nil
log([lamp?.raise(by: 2), none?.raise(by: 2)]) //> [3, nil]
log([lamp?.level, none?.level]) //> [3, nil]
log(lamp!.raise(by: 1)) //> 4
log(none!.level) //~ abort force-nil

//=== chaining is checked
struct Lamp {
    var level: Int
    init() { self.level = 1 }
}
let lamp: Lamp? = Lamp()
log(lamp?.colour) //~ error undeclared-member
log(lamp.level) //~ error undeclared-member
let level: Int = lamp?.level //~ error type-mismatch
