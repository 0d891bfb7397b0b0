resource interface Readable { pub var pages: Int }
resource Book: Readable {
    pub var pages: Int
    init() { self.pages = 10 }
    pub fun tear() { self.pages = self.pages - 1 }
}
resource Scroll: Readable {
    pub var pages: Int
    init() { self.pages = 1 }
}

//=== a restriction is lifted by a move
fun main() {
    let restricted: @Book{Readable} <- create Book()
    log(restricted.pages) //> 10
    let book: @Book <- restricted
    book.tear()
    let any: @AnyResource{Readable} <- book
    log(any.pages) //> 9
    destroy any
}

//=== a restriction hides the rest
fun vandalize(_ book: @Book{Readable}) {
    book.tear() //~ error undeclared-member
    destroy book
}

//=== a restricted type still names one type
fun lend(): @Book{Readable} { return <-create Scroll() } //~ error type-mismatch

//=== a restriction is an interface of the type
resource interface Edible {}
fun eat(_ book: &Book{Edible}) {} //~ error invalid-intersection

//=== only a composite is restricted
fun read(_ books: &[Book]{Readable}) {} //~ error invalid-intersection

//=== copies of a reference share its target
fun main() {
    let book <- create Book()
    let first = &book as &Book
    let second = first
    second.tear()
    let readable: &{Readable} = first
    log([book.pages, first.pages, readable.pages]) //> [9, 9, 9]
    destroy book
}

//=== a reference to a string
let title = "Odes"
log((&title as &String).length) //> 4

//=== a reference has the target's type
let title = "Odes"
let wrong = &title as &Int //~ error type-mismatch

//=== only an authorized reference is downcast
fun main() {
    let book <- create Book()
    let authorized = &book as auth &{Readable}
    (authorized as! &Book).tear()
    log((authorized as? &Scroll) == nil) //> true
    let plain: &{Readable} = authorized
    log(plain.pages) //> 9
    destroy book
}

//=== an unauthorized one is not
fun peek(_ readable: &{Readable}) {
    readable.tear() //~ error undeclared-member
    let book = readable as? &Book //~ error impossible-cast
    let raised: auth &{Readable} = readable //~ error type-mismatch
}

//=== nor by way of AnyStruct
fun main() {
    let book <- create Book()
    let hidden: AnyStruct = &book as &{Readable}
    log((hidden as? &Book) == nil) //> true
    destroy book
}

//=== a reference follows a move, and ends with destroy
fun main() {
    let book <- create Book()
    let reference = &book as &Book
    let shelf <- [<-book]
    log(reference.pages) //> 10
    destroy shelf
    log(reference.pages) //~ abort destroyed-resource
}

//=== a reference to an entry
fun main() {
    let books <- {1: <-create Book()}
    log((&books[1] as &Book).pages) //> 10
    log((&books[2] as &Book?)?.pages) //> nil
    let absent = &books[2] as &Book //~ abort force-nil
    destroy books
}
