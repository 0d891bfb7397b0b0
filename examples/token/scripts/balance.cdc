import "Token"

access(all) fun main(owner: Address): UFix64 {
    let vault = getAccount(owner).capabilities.borrow<&Token.Vault>(/public/token)
    return vault?.balance ?? 0.0
}
