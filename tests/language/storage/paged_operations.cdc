//--- deploy 0x01
access(all) contract Big {
    access(all) event Dumped(numbers: [UInt8])
    access(all) struct Box {
        access(all) var bytes: [UInt8]
        init(_ bytes: [UInt8]) { self.bytes = bytes }
        access(all) fun bump(_ index: Int) { self.bytes[index] = self.bytes[index] + 1 }
    }
    access(self) var bytes: [UInt8]
    access(self) var words: [String]
    access(self) var table: {String: Int}
    access(self) var boxes: [Box]

    access(all) fun sum(_ numbers: [UInt8]): Int {
        var total = 0
        for number in numbers { total = total + Int(number) }
        return total
    }
    access(all) fun read() {
        log([self.sum(self.bytes), self.bytes.length, self.words.length, self.table.length])
        log([self.bytes.firstIndex(of: 99), self.words.firstIndex(of: "399"), self.table["w7"]])
        log(self.boxes[0].bytes == self.bytes)
    }
    access(all) fun search() {
        log(self.words.contains("123"))
        log(self.bytes.slice(from: 1998, upTo: 2000))
        log(String.encodeHex(self.bytes).length)
        log(self.words.concat(self.words).length)
        log(self.table.values[399])
        log(((self.table as AnyStruct) as! {String: Int}).keys[399])
    }
    access(all) fun reshape() {
        self.words.insert(at: 1, self.words.remove(at: 200))
        self.words[0] <-> self.words[399]
        self.bytes.appendAll(self.bytes)
        self.table["w7"] = self.table.remove(key: "w8")
    }
    access(all) fun rotate() {
        self.bytes.append(self.bytes.removeFirst())
        self.words.append(self.words.remove(at: 0))
    }
    access(all) fun copyAndChange() {
        let copy = self.boxes[0]
        copy.bump(0)
        self.boxes.append(copy)
        self.boxes[0].bump(1)
    }
    access(all) fun heads(): [UInt8] { return self.boxes[0].bytes.slice(from: 0, upTo: 2).concat(self.boxes[1].bytes.slice(from: 0, upTo: 2)) }
    access(all) fun shrink() {
        while self.bytes.length > 2 { self.bytes.removeLast() }
        emit Dumped(numbers: self.bytes)
    }
    access(all) fun all(): [UInt8] { return self.bytes }
    init() {
        self.bytes = []
        self.words = []
        self.table = {}
        while self.bytes.length < 2000 { self.bytes.append(UInt8(self.bytes.length % 100)) }
        while self.words.length < 400 {
            self.table["w".concat(self.words.length.toString())] = self.words.length
            self.words.append(self.words.length.toString())
        }
        self.boxes = [Box(self.bytes)]
    }
}

//=== the library reads paged containers
//--- script
import Big from 0x01
access(all) fun main() {
    Big.search()
    //> true
    //> [98, 99]
    //> 4000
    //> 800
    //> 399
    //> "w399"
}

//=== changes in the middle are kept
//--- tx
import Big from 0x01
transaction { execute { Big.reshape() } }
//--- script
import Big from 0x01
access(all) fun main() {
    Big.read()
    //> [198000, 4000, 400, 399]
    //> [99, 0, 8]
    //> false
}

//=== a queue turns
//--- tx
import Big from 0x01
transaction { execute { Big.rotate(); Big.rotate() } }
//--- tx
import Big from 0x01
transaction { execute { Big.rotate() } }
//--- script
import Big from 0x01
access(all) fun main() {
    Big.read()
    //> [99000, 2000, 400, 400]
    //> [96, 396, 7]
    //> false
}

//=== a copy of a stored value is its own
//--- tx
import Big from 0x01
transaction { execute { Big.copyAndChange() } }
//--- script
import Big from 0x01
access(all) fun main(): [UInt8] { return Big.heads() } //> [0, 2, 1, 1]

//=== a container that shrinks is stored inline again
//--- tx
import Big from 0x01
transaction { execute { Big.shrink() } } //* Big.Dumped(numbers: [0, 1])
//--- script
import Big from 0x01
access(all) fun main(): [UInt8] { return Big.all() } //> [0, 1]
