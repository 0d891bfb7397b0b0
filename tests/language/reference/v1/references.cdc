resource interface Readable {}
resource Book: Readable {
    let pages: Int
    let notes: [String]
    init() {
        self.pages = 10
        self.notes = ["first"]
    }
}
fun launder(_ book: &Book): &Book { return book }

//=== the type comes from an annotation or a cast
let title = "Odes"
let annotated: &String = &title
log(annotated.length) //> 4

//=== one of them is needed
let title = "Odes"
let unknown = &title //~ error annotation-needed

//=== a reference to an optional is optional
let present: Int? = 1
let absent: Int? = nil
log([(&present as &Int?) == nil, (&absent as &Int?) == nil]) //> [false, true]

//=== any reference is downcast
fun main() {
    let book <- create Book()
    let readable = &book as &{Readable}
    log((readable as? &Book)?.pages) //> 10
    destroy book
}

//=== containers are read through as references
fun main() {
    let books <- [<-create Book()]
    let shelf = &books as &[Book]
    let first: &Book = shelf[0]
    let notes: &[String] = first.notes
    let pages: Int = first.pages
    for book in shelf { log(book.pages + pages + notes.length) } //> 21
    destroy books
}

//=== dereferencing copies
let list = [1]
let copy = *(&list as &[Int])
copy.append(2)
log([list, copy]) //> [[1], [1, 2]]

//=== only simple values are dereferenced
struct Note {}
let note = *(&Note() as &Note) //~ error invalid-operand

//=== a move that the checker sees
fun main() {
    let book <- create Book()
    let reference = &book as &Book
    let moved <- book
    log(reference.pages) //~ error invalidated-reference
    destroy moved
}

//=== a move that it does not see
fun main() {
    let book <- create Book()
    let reference = launder(&book as &Book)
    let moved <- book
    log(reference.pages) //~ abort invalid-reference
    destroy moved
}

//=== a move of what holds the target
fun main() {
    let books <- [<-create Book()]
    let reference = launder(&books[0] as &Book)
    let moved <- books
    log(reference.pages) //~ abort invalid-reference
    destroy moved
}

//=== there is no reference to a reference
let list = [1]
let first = &list as &[Int]
let second = &first as & &[Int] //~ error nested-reference
