struct Note {}
resource Coin {}

//=== AnyStruct holds whatever is no resource
var anything: AnyStruct = 1
anything = "two"
anything = Note()
anything = [3]
let maybe: Int? = nil
anything = maybe
log(anything) //> nil

//=== AnyResource holds any resource
fun main() {
    let maybe: @Coin? <- create Coin()
    let all: @[AnyResource] <- [<-create Coin(), <-maybe]
    log(all.length) //> 2
    destroy all
}

//=== AnyStruct holds no resource
fun keep(_ value: AnyStruct) {}
fun main() { keep(<-create Coin()) } //~ error type-mismatch

//=== AnyResource holds no structure
fun burn(_ value: @AnyResource) { destroy value }
fun main() { burn(Note()) } //~ error type-mismatch

//=== a top type has no members or operators
let anything: AnyStruct = "text"
log(anything.length) //~ error undeclared-member
log(anything + 1) //~ error invalid-operands

//=== a conditional cast recovers the type
let things: [AnyStruct] = ["pen", 4, [true]]
log(things[0] as? String) //> "pen"
log(things[0] as? Int) //> nil
log(things[1] as? Int8) //> nil
log(things[2] as? [Bool]) //> [true]

//=== a forced cast aborts on the wrong type
let thing: AnyStruct = 4
log(thing as! Int) //> 4
log(thing as! String) //~ abort force-cast

//=== a failed cast leaves the resource where it was
resource Ticket {}
fun main() {
    let thing: @AnyResource <- create Coin()
    if let ticket <- thing as? @Ticket {
        destroy ticket
    } else {
        log(thing.isInstance(Type<@Coin>())) //> true
        destroy thing
    }
}

//=== a static cast only goes up
let thing = 4 as AnyStruct
log(thing as Int) //~ error type-mismatch

//=== Never fits everywhere
fun stop(): Never { panic("stopped") } //~ abort panic
fun name(_ known: Bool): String { return known ? "known" : stop() }
log(name(true)) //> "known"
log(name(false))

//=== nothing fits Never
let impossible: Never = 0 //~ error type-mismatch
fun escape(): Never { return nil } //~ error type-mismatch

//=== run-time types
let thing: AnyStruct = [1, 2]
log(thing.getType() == Type<[Int]>()) //> true
log(thing.isInstance(Type<[String]>())) //> false
log(Type<Int>().isSubtype(of: Type<Int?>())) //> true
log(Type<{String: [Bool; 2]}>() == Type<{String: [Bool]}>()) //> false
