//=== a required enum has a raw value
contract interface Deck {
    enum Suit: UInt8 { case hearts }
}
contract Cards: Deck {
    enum Suit: UInt8 { case hearts }
}
let suit: Deck.Suit = Cards.Suit.hearts
log(suit.rawValue) //> 0

//=== an interface refines the result of one that it requires
struct interface Source { fun next(): AnyStruct }
struct interface Counter: Source { fun next(): Int }
struct One: Counter { fun next(): Int { return 1 } }
let counter: {Counter} = One()
log(counter.next() + 1) //> 2

//=== a resource provides the type that its interface requires
resource interface Bank { resource Vault { pub balance: Int } }
resource Branch: Bank {
    resource Vault {
        pub let balance: Int
        init() { self.balance = 5 }
    }
}
let vault: @Bank.Vault <- create Branch.Vault()
log(vault.balance) //> 5
destroy vault

//=== a resource declares no type that nothing requires
resource Branch { resource Vault {} } //~ error misplaced-declaration

//=== an initializer requirement binds the overload that meets it
struct interface Positive { init(n: Int) { pre { n > 0 } } } //~ abort precondition
struct Number2: Positive {
    init(n: Int) {}
    init(negative: Int) {}
}
Number2(negative: -1)
log("free") //> "free"
Number2(n: -1)

//=== an assignment reaches into a nested dictionary
let table = {true: {1: 2}}
table[true][1] = 0
log(table) //> {true: {1: 0}}
table[false][1] = 0 //~ abort force-nil

//=== a function value takes no labels
let double = fun (n: Int): Int { return n * 2 }
double(n: 1) //~ error wrong-label

//=== nil alone has no type
let nothing = nil //~ error annotation-needed
