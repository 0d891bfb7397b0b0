resource Coin {}
resource Purse {
    let coin: @Coin //~ error missing-destructor
    init() { self.coin <- create Coin() }
}
struct Shelf {
    pub let items: [Int]
    init() { self.items = [] }
    destroy() {} //~ error invalid-destructor
}
struct interface Quiet {
    access(contract) fun hush() //~ error invalid-access-modifier
}
contract interface Token { resource Vault {} }
contract Empty: Token {} //~ error nonconformance

fun area(side: Int): Int { return side * side }
fun area(width: Int, height: Int): Int { return width * height }

fun use(shelf: Shelf, weak: &AnyStruct) {
    area(radius: 1) //~ error no-matching-overload
    let f = area //~ error ambiguous-overload
    let mixed = [1, true] //~ error annotation-needed
    log(1!) //~ error not-optional
    weak as? &Shelf //~ error impossible-cast
    shelf.items.append(1) //~ warning external-mutation
}
