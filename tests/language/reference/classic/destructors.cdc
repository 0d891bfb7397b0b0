resource Seed {
    let name: String
    init(_ name: String) { self.name = name }
    destroy() { log(self.name) }
}
resource Pod {
    var seed: @Seed
    init(_ seed: @Seed) { self.seed <- seed }
    destroy() {
        log("pod")
        destroy self.seed
    }
}

//=== a destructor runs on destroy, and reaches what is nested
fun main() {
    let pod <- create Pod(<-create Seed("pea"))
    log(pod.seed.name.length) //> 3
    destroy pod
    //> "pod"
    //> "pea"
}

//=== containers destroy their elements
fun main() {
    destroy [<-create Seed("a"), <-create Seed("b")]
    destroy {1: <-create Seed("c")}
    //> "a"
    //> "b"
    //> "c"
}

//=== a field is swapped
fun main() {
    let pod <- create Pod(<-create Seed("old"))
    var seed <- create Seed("new")
    pod.seed <-> seed
    destroy seed //> "old"
    destroy pod
    //> "pod"
    //> "new"
}

//=== a field is not moved out
fun steal(_ pod: @Pod): @Seed {
    let seed <- pod.seed //~ error nested-move
    destroy pod
    return <-seed
}

//=== a resource field needs a destructor
resource Husk { let seed: @Seed; init() { self.seed <- create Seed("") } } //~ error missing-destructor

//=== which gives up every resource field
resource Husk { let seed: @Seed; init() { self.seed <- create Seed("") } destroy() {} } //~ error resource-loss

//=== there is one destructor
resource Twice {
    destroy() {}
    destroy() {} //~ error redeclaration
}

//=== it has no parameters
resource Fussy { destroy(reason: String) {} } //~ error invalid-destructor

//=== a structure has none
struct Plain { destroy() {} } //~ error invalid-destructor

//=== an entry is swapped with a variable that is not optional
fun main() {
    let seeds <- {1: <-create Seed("old")}
    var seed <- create Seed("new")
    seeds[1] <-> seed
    destroy seed //> "old"
    destroy seeds //> "new"
}
