// An optional resource is an `AnyResource` also while it is `nil`.
resource Coin {}
fun none(): @Coin? { return nil }

//=== in an array
fun main(): Int {
    let all: @[AnyResource] <- [<-none()]
    all.append(<-none())
    all.insert(at: 1, <-none())
    let first <- all[0] <- none()
    let length = all.length
    destroy first
    destroy all
    return length //> 3
}

//=== in a dictionary
fun main(): Int {
    let all: @{Int: AnyResource} <- {1: <-none()}
    destroy all.insert(key: 2, <-none())
    let length = all.length
    destroy all
    return length //> 2
}

//=== in a cast
fun main() {
    let any: @AnyResource <- none()
    destroy (any as! @AnyResource)
    log("cast") //> "cast"
}
