// A container that is moved into itself would belong to nobody.

//=== appended to itself
fun f(_ all: @[AnyResource]) {
    all.append(<-all) //~ error use-after-move
}

//=== assigned to its own entry
fun f(_ all: @{Int: AnyResource}) {
    all[0] <-! all //~ error use-after-move
}

//=== shifted into its own element
fun f(_ all: @[AnyResource]) {
    let old <- all[0] <- all //~ error use-after-move
    destroy old
}

//=== appended to an array inside it
fun f(_ all: @[[AnyResource]]) {
    all[0].append(<-all) //~ error use-after-move
}
