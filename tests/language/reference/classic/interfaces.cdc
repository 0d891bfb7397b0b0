//=== a requirement is public
//@ check
pub struct interface Secretive { access(contract) fun whisper() } //~ error invalid-access-modifier

//=== a requirement has no code
struct interface Eager { pub fun run() { log("running") } } //~ error invalid-requirement

//=== a bare interface is a type
resource interface Token {}
resource Coin: Token {}
fun burn(_ token: @Token) { destroy token }
burn(<-create Coin())
log(Type<@Token>() == Type<@{Token}>()) //> true

//=== a nested interface binds nobody
struct interface Machine { struct interface Part {} }
struct Lathe: Machine {}
struct Gear: Machine.Part {}
let part: {Machine.Part} = Gear()
log(part.isInstance(Type<Gear>())) //> true

//=== a nested type is a requirement
struct interface Machine { pub struct Part { pub weight: Int } }
struct Lathe: Machine {
    pub struct Part {
        pub let weight: Int
        init() { self.weight = 3 }
    }
}
let part: Machine.Part = Lathe.Part()
log(part.weight) //> 3

//=== that must be met
struct interface Machine { pub struct Part {} }
struct Lathe: Machine {} //~ error nonconformance

//=== a contract meets the requirements of its interface
//--- deploy 0x01
pub contract interface Mint {
    pub resource interface Valued { pub value: Int }
    pub resource Coin: Valued {
        pub value: Int
        init(value: Int) { pre { value > 0: "worthless" } }
    }
    pub fun strike(value: Int): @Coin
}
//--- deploy 0x02
import Mint from 0x01
pub contract Royal: Mint {
    pub resource Coin: Mint.Valued {
        pub let value: Int
        init(value: Int) { self.value = value }
    }
    pub fun strike(value: Int): @Mint.Coin { return <-create Coin(value: value) }
}
//--- script
//@ abort precondition worthless
import Royal from 0x02
pub fun main() {
    let coin <- Royal.strike(value: 2)
    log(coin.value) //> 2
    destroy coin
    destroy Royal.strike(value: 0)
}

//=== Equatable gives a type its equality
struct Name: Equatable {
    pub let text: String
    init(_ text: String) { self.text = text }
    pub fun equals(_ other: {Equatable}): Bool {
        return (other as? Name)?.text?.toLower() == self.text.toLower()
    }
}
log([Name("Ada") == Name("ADA"), Name("Ada") != Name("Bo")]) //> [true, true]
log([Name("Ada")] == [Name("ada")]) //> true
log([Name("Ada"), Name("Bo")].firstIndex(of: Name("bo"))) //> 1

//=== without it there is none
struct Name {}
log(Name() == Name()) //~ error invalid-operands

//=== Hashable makes a type a key, even if hashes collide
struct Cell: Hashable {
    pub let row: Int
    init(_ row: Int) { self.row = row }
    pub synthetic hashValue: Int { get { return self.row % 2 } }
    pub fun equals(_ other: {Equatable}): Bool { return (other as! Cell).row == self.row }
}
let sheet = {Cell(1): "a", Cell(3): "b"}
sheet[Cell(1)] = "c"
log([sheet[Cell(1)], sheet[Cell(3)], sheet[Cell(5)]]) //> ["c", "b", nil]

//=== Hashable requires Equatable
struct Cell: Hashable { pub let hashValue: Int; init() { self.hashValue = 1 } } //~ error nonconformance

//=== arrays of keys are keys
let routes = {[1, 2]: "short"}
log([routes[[1, 2]], routes[[2, 1]]]) //> ["short", nil]
