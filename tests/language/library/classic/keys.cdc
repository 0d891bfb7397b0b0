var onEquals = fun () {}

struct Tag: Hashable {
    pub(set) var id: Int
    init(_ id: Int) { self.id = id }
    pub fun equals(_ other: {Equatable}): Bool {
        onEquals()
        return (other as? Tag)?.id == self.id
    }
    pub synthetic hashValue: Int {
        get { return self.id % 3 }
    }
}

//=== colliding structures stay apart
fun main() {
    let table: {Tag: Int} = {}
    var id = 0
    while id < 30 {
        table[Tag(id)] = id
        id = id + 1
    }
    log(table.remove(key: Tag(12))) //> 12
    log(table[Tag(12)]) //> nil
    log(table[Tag(15)]) //> 15
    log(table.length) //> 29
}

//=== a stored key cannot be changed from outside
let tag = Tag(1)
let table = {tag: "one"}
tag.id = 2
table.keys[0].id = 3
log(table[Tag(1)]) //> "one"
log(table[tag]) //> nil

//=== equals may read the dictionary
let table = {Tag(1): "one"}
onEquals = fun () { log(table.length) }
log(table[Tag(1)])
//> 1
//> "one"

//=== equals may not change the dictionary
//@ abort mutated-during-iteration
let table = {Tag(1): "one"}
onEquals = fun () { table.remove(key: Tag(2)) }
log(table[Tag(1)])

//=== equals may not change the array that is searched
//@ abort mutated-during-iteration
let tags = [Tag(1), Tag(2)]
onEquals = fun () { tags.removeLast() }
log(tags.contains(Tag(2)))

//=== arrays and dictionaries are keys
let routes = {[1, 2]: "east", [2, 1]: "west"}
log(routes[[2, 1]]) //> "west"
log(routes[[2]]) //> nil
let loads = {{"a": 1, "b": 2}: true}
log(loads[{"b": 2, "a": 1}]) //> true
log(loads[{"b": 1, "a": 2}]) //> nil
log({[Tag(4)]: 1}[[Tag(4)]]) //> 1

//=== built-in values behind the interfaces
let keys: [{Hashable}] = [1, "one", Tag(1)]
log(keys[0].equals(1)) //> true
log(keys[1].equals(1)) //> false
log(keys[1].hashValue == ("one" as {Hashable}).hashValue) //> true
