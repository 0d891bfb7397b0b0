//--- deploy 0x01
access(all) contract Shelf {
    access(all) struct Box {
        access(all) let numbers: [Int]
        init(_ count: Int) {
            self.numbers = []
            while self.numbers.length < count { self.numbers.append(self.numbers.length) }
        }
    }
    access(self) let boxes: [Box]
    access(all) fun doubled(): [Box] { return self.boxes.concat(self.boxes) }
    init() { self.boxes = [Box(1), Box(1000)] }
}

//=== copying an element loads what is paged inside it
//--- script
import Shelf from 0x01
access(all) fun main(): [Int] {
    let all = Shelf.doubled()
    return [all.length, all[0].numbers.length, all[1].numbers[999], all[3].numbers[500]]
} //> [4, 1, 999, 500]
