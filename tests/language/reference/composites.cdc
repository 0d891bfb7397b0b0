struct Shelf {
    let label: String
    var books: [String]
    init(label: String) {
        self.label = label
        self.books = []
    }
    fun add(_ title: String) { self.books.append(title) }
}

//=== fields and functions
let shelf = Shelf(label: "poems")
shelf.add("Odes")
log(shelf.label) //> "poems"
log(shelf.books) //> ["Odes"]

//=== a structure is copied by every transfer
fun fill(_ shelf: Shelf) { shelf.add("filler") }
let first = Shelf(label: "")
let second = first
second.add("Odes")
fill(first)
let shelves = [first]
shelves[0].add("in place")
log([first.books, second.books, shelves[0].books]) //> [[], ["Odes"], ["in place"]]

//=== a constant field is not assigned to
struct Fixed {
    let id: Int
    init() { self.id = 1 }
    fun renumber() { self.id = 2 } //~ error assignment-to-constant
}

//=== a constant field is initialized once
struct Twice {
    let id: Int
    init() {
        self.id = 1
        self.id = 2 //~ error field-reinitialization
    }
}

//=== a field has no initial value of its own
struct Eager { let id: Int = 1 } //~ error syntax-field-initializer

//=== a field is no variable
struct Bare {
    let id: Int
    init() { self.id = 1 }
    fun read(): Int { return id } //~ error undeclared-name
}

//=== fields need an initializer
struct Missing { let id: Int } //~ error missing-initializer

//=== every path initializes every field
struct Partial { let id: Int; init(flag: Bool) { if flag { self.id = 1 } } } //~ error uninitialized-field

//=== a field is initialized before it is read
struct Early {
    var id: Int
    init() {
        log(self.id) //~ error uninitialized-use
        self.id = 1
    }
}

//=== self does not escape half made
struct Early {
    var id: Int
    init() {
        self.show() //~ error uninitialized-use
        self.id = 1
    }
    fun show() { log(self.id) }
}

//=== an initializer returns nothing
struct Odd { init() { return 1 } } //~ error type-mismatch

//=== an initializer is not called again
Shelf(label: "").init(label: "") //~ error undeclared-member

//=== types are told apart by name
struct Metres {}
struct Feet {}
let height: Metres = Feet() //~ error type-mismatch

//=== a type is not declared in a function
fun main() { struct Local {} } //~ error misplaced-declaration

//=== there is no inheritance
struct Bookcase: Shelf {} //~ error invalid-conformance

//=== a structure is not created
let shelf = create Shelf(label: "") //~ error invalid-create

//=== a structure holds no resource
resource Coin {}
struct Purse { let coins: @[Coin]; init() { self.coins <- [] } } //~ error resource-in-struct
