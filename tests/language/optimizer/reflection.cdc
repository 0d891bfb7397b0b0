// A value's type is answered alike whether or not the compiler knows its class.
resource interface Named {}
resource Coin: Named {}
resource Gem: Named {}
struct Label {}

//=== the class is known
fun main() {
    let coin <- create Coin()
    log(coin.getType() == Type<@Coin>()) //> true
    log(coin.isInstance(Type<@Coin>())) //> true
    log(coin.isInstance(Type<@Gem>())) //> false
    log(coin.isInstance(Type<@Coin?>())) //> true
    let anything: AnyStruct = Label()
    log(Label().getType().identifier == anything.getType().identifier) //> true
    destroy coin
}

//=== only an interface is known
fun describe(_ thing: @{Named}): [Bool] {
    let answers = [thing.isInstance(Type<@Coin>()), thing.getType() == Type<@Gem>()]
    destroy thing
    return answers
}
fun uuid(_ thing: @{Named}): UInt64 {
    let uuid = thing.uuid
    destroy thing
    return uuid
}
fun main() {
    log(describe(<-create Coin())) //> [true, false]
    log(describe(<-create Gem())) //> [false, true]
    let gem <- create Gem()
    let own = gem.uuid
    log(uuid(<-gem) == own) //> true
}

//=== any resource may be a container or an optional
fun describe(_ thing: @AnyResource, _ type: Type): [Bool] {
    let answers = [thing.isInstance(Type<@Coin>()), thing.getType() == type]
    destroy thing
    return answers
}
fun main() {
    let optional: @Coin? <- create Coin()
    log(describe(<-create Coin(), Type<@Coin>())) //> [true, true]
    log(describe(<-[<-create Coin()], Type<@[Coin]>())) //> [false, true]
    log(describe(<-optional, Type<@Coin?>())) //> [false, true]
}
