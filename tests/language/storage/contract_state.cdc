//--- deploy 0x01
access(all) contract Depot {
    access(all) enum Grade: UInt8 {
        access(all) case low
        access(all) case high
    }
    access(all) struct Crate {
        access(all) let label: String
        access(all) let weights: [UInt16]
        access(all) let grade: Grade?
        init(_ label: String, _ count: Int) {
            self.label = label
            self.weights = []
            self.grade = count > 1 ? Grade.high : nil
            while self.weights.length < count { self.weights.append(UInt16(self.weights.length)) }
        }
    }
    access(all) var crates: {Int: Crate}
    access(all) var spare: {Int: Crate}
    access(all) var anything: AnyStruct
    access(all) fun put(_ id: Int, _ count: Int) { self.crates[id] = Crate(id.toString(), count) }
    access(all) fun drop(_ id: Int) { self.crates.remove(key: id) }
    access(all) fun exchange() { self.crates <-> self.spare }
    access(all) fun keep(_ value: AnyStruct) { self.anything = value }
    access(all) fun kept(): AnyStruct { return self.anything }
    init() {
        self.crates = {}
        self.spare = {}
        self.anything = 0
        while self.crates.length < 200 { self.put(self.crates.length, 2) }
        self.put(7, 3000)
    }
}

//=== a large field keeps its order through changes
//--- tx
import Depot from 0x01
transaction {
    execute {
        Depot.drop(0)
        Depot.drop(199)
        Depot.put(0, 1)
    }
}
//--- script
import Depot from 0x01
access(all) fun main() {
    let keys = Depot.crates.keys
    log([keys.length, keys[0], keys[197], keys[198]]) //> [199, 1, 198, 0]
    log(Depot.crates[0]!.grade == nil) //> true
    log(Depot.crates[7]!.weights[2999]) //> 2999
    log(Depot.crates[7]!.grade == Depot.Grade.high) //> true
    log(Depot.crates.containsKey(199)) //> false
}

//=== large fields change places
//--- tx
import Depot from 0x01
transaction { execute { Depot.exchange() } }
//--- tx
import Depot from 0x01
transaction { execute { Depot.put(7, 2000) } }
//--- script
import Depot from 0x01
access(all) fun main(): [Int] {
    return [Depot.spare.length, Depot.spare[7]!.weights.length, Depot.crates[7]!.weights.length] //> [200, 3000, 2000]
}

//=== a large field is emptied
//--- tx
import Depot from 0x01
transaction { execute { for id in Depot.crates.keys { Depot.drop(id) } } }
//--- script
import Depot from 0x01
access(all) fun main(): Int { return Depot.crates.length } //> 0

//=== values keep their run-time types
//--- tx
import Depot from 0x01
transaction {
    execute {
        let maybe: Int8?? = -3
        let letter: Character = "x"
        let all: [AnyStruct] = [maybe, letter, Type<{Depot.Grade: [Depot.Crate; 2]}>(), /public/p, UInt256.max > 0, -1.5]
        Depot.keep(all)
    }
}
//--- script
import Depot from 0x01
access(all) fun main() {
    let all = Depot.kept() as! [AnyStruct]
    log(all[0].getType() == Type<Int8??>()) //> true
    log(all[1].getType() == Type<Character>()) //> true
    log(all[2] as! Type == Type<{Depot.Grade: [Depot.Crate; 2]}>()) //> true
    log(all.slice(from: 3, upTo: 6)) //> [/public/p, true, -1.50000000]
}

//=== a function is not stored
//--- tx
//@ abort not-storable a function
import Depot from 0x01
transaction { execute { Depot.keep([fun () {}]) } }

//=== a reference is not stored
//--- tx
//@ abort not-storable a reference
import Depot from 0x01
transaction { execute { Depot.keep(&[1] as &[Int]) } }

//=== an update may reorder and remove fields, and add cases
//--- update 0x01
access(all) contract Depot {
    access(all) enum Grade: UInt8 {
        access(all) case low
        access(all) case high
        access(all) case best
    }
    access(all) struct Crate {
        access(all) let grade: Grade?
        access(all) let label: String
        init() {
            self.grade = nil
            self.label = ""
        }
    }
    access(all) var anything: AnyStruct
    access(all) var crates: {Int: Crate}
    init() {
        self.crates = {}
        self.anything = 0
    }
}
//--- tx
import Depot from 0x01
transaction { execute { log(Depot.crates[7]!.label) } } //> "7"
//--- script
import Depot from 0x01
access(all) fun main() {
    log([Depot.crates[7]!.label, Depot.crates[8]!.label]) //> ["7", "8"]
    log(Depot.crates[7]!.grade?.rawValue) //> 1
}
