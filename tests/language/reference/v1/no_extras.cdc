//=== no pub
pub fun open() {} //~ error syntax-edition

//=== no parenthesized function type
let act: ((Int): Int) = fun (n: Int): Int { return n } //~ error syntax-edition

//=== no overloading
fun area(side: Int) {}
fun area(radius: Int) {} //~ error redeclaration

//=== no second initializer
struct Timer {
    init(seconds: Int) {}
    init(minutes: Int) {} //~ error redeclaration
}

//=== no accessors
struct Gauge { var level: Int { get { return 1 } } } //~ error syntax-edition

//=== no destructor
resource Seed { destroy() {} } //~ error syntax-edition

//=== no restricted type
struct interface Readable {}
struct Book: Readable {}
let book: Book{Readable} = Book() //~ error syntax-edition

//=== no bare interface as a type
struct interface Readable {}
fun read(_ text: Readable) {} //~ error interface-as-type

//=== no bare auth
let list = [1]
let reference = &list as auth &[Int] //~ error syntax-edition

//=== no Equatable
struct Name: Equatable {} //~ error undeclared-type

//=== no array as a key
let routes: {[Int]: Int} = {} //~ error invalid-key-type

//=== no wrapping operators
log(UInt8.max &+ 1) //~ error syntax-edition

//=== no AuthAccount
fun sign(_ account: AuthAccount) {} //~ error undeclared-type

//=== no type requirement
contract interface Mint { resource Coin {} } //~ error misplaced-declaration
