//=== the largest number
let largest = (1 << 1048575) - 1 + (1 << 1048575)
log(largest >> 1048574) //> 3
log(largest + 1) //~ abort number-limit

//=== a shift is refused before it is tried
let count = 1 << 60
log(0 << count) //> 0
log(1 << count) //~ abort number-limit

//=== squaring stops without a computation limit
var n = 3
while true { n = n * n } //~ abort number-limit

//=== a type cannot nest for ever
var type = Type<Int>()
while true { type = VariableSizedArrayType(type) } //~ abort type-limit

//=== a type cannot double for ever
var type = Type<Int>()
while true { type = FunctionType(parameters: [type], return: type) } //~ abort type-limit

//=== optionals cannot nest for ever
//@ abort value-depth
var value: AnyStruct = 0
while true {
    let boxed = {0: value}
    value = boxed[0]
}

//=== a value too deep to print can still be copied and dropped
fun main() {
    var value: AnyStruct = 0
    var level = 0
    while level < 4200 {
        let link = [value]
        value = &link as &[AnyStruct]
        level = level + 1
    }
    let copy = value
    log(copy) //~ abort value-depth
}

//=== a long chain of closures is dropped
fun main() {
    var last = fun (): Int { return 0 }
    var links = 0
    while links < 20000 {
        let previous = last
        last = fun (): Int { return previous() + 1 }
        links = links + 1
    }
    log(links) //> 20000
}

//=== deeply nested arrays of resources are destroyed
resource Pearl {}
fun main() {
    let holder: @[AnyResource] <- [<-create Pearl()]
    var level = 0
    while level < 20000 {
        let shell: @[AnyResource] <- [<-holder.removeLast()]
        holder.append(<-shell)
        level = level + 1
    }
    destroy holder
    log(level) //> 20000
}
