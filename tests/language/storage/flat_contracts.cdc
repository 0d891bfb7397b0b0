// A contract without containers in its fields is written only if one of them has changed.
//@ lenient

//--- deploy 0x01
contract Flat {
    var count: Int
    var note: String
    var anything: AnyStruct
    fun add(_ n: Int) { self.count = self.count + n }
    fun annotate(_ more: String) { self.note = self.note.concat(more) }
    fun keep(_ value: AnyStruct) { self.anything = value }
    init() { self.count = 0; self.note = "a"; self.anything = 1 }
}

//=== every kind of change is kept
//--- tx
import Flat from 0x01
transaction { execute { Flat.add(2) } }
//--- tx
import Flat from 0x01
transaction { execute { Flat.annotate("b"); Flat.annotate("c") } }
//--- tx
import Flat from 0x01
transaction { execute { Flat.keep(UInt(1)) } }
//--- script
import Flat from 0x01
fun main() {
    log(Flat.count) //> 2
    log(Flat.note) //> "abc"
    log(Flat.anything.getType()) //> Type<UInt>()
}

//=== a change that is undone loses nothing
//--- tx
import Flat from 0x01
transaction { execute { Flat.add(1); Flat.annotate(""); Flat.add(-1) } }
//--- tx
import Flat from 0x01
transaction { execute { Flat.keep([Flat.note]) } }
//--- script
import Flat from 0x01
fun main(): AnyStruct { return Flat.anything } //> ["a"]

//=== both engines write the same after an update has removed a field
//--- update 0x01
contract Flat {
    var note: String
    fun touch() { self.note = self.note.concat("") }
    init() { self.note = "" }
}
//--- tx
import Flat from 0x01
transaction { execute { Flat.touch() } }
//--- script
import Flat from 0x01
fun main(): String { return Flat.note } //> "a"
