import Counter from "../contracts/Counter.cdc"

transaction(amount: Int) {
    prepare(signer: &Account) {
        log("adding")
        Counter.add(amount)
    }
}
