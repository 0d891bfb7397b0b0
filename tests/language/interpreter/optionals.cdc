// Where Flow keeps an optional that holds `nil`, and where it makes it plain `nil`.
struct Shelf {
    fun find(): Int? { return nil }
}

//=== an optional call that yields nil was still made
fun main(): Bool {
    let shelf: Shelf? = Shelf()
    return shelf?.find()! == nil //> true
}

//=== a transfer flattens it
fun main() {
    let shelf: Shelf? = Shelf()
    let found = shelf?.find()
    found! //~ abort force-nil
}

//=== so does a binding
fun main() {
    let table: {Int: Int?} = {1: nil, 2: 5}
    for key in [1, 2] {
        if let entry = table[key] { log(entry) } else { log("none") }
    }
    //> "none"
    //> 5
}
