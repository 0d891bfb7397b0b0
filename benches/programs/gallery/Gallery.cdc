import "Fungible"
import "Token"

/// Numbered prints of artworks, and stalls at which their owners sell them for tokens.
access(all) contract Gallery {

    access(all) entitlement Manage

    access(all) event Registered(artwork: UInt32, title: String)
    access(all) event Printed(id: UInt64, artwork: UInt32, number: UInt32)
    access(all) event Moved(id: UInt64, from: Address?, to: Address?)
    access(all) event Listed(id: UInt64, price: UFix64, seller: Address?)
    access(all) event Sold(id: UInt64, price: UFix64, royalty: UFix64)

    access(all) enum Rarity: UInt8 {
        access(all) case common
        access(all) case scarce
        access(all) case unique
    }

    /// What all prints of one artwork share.
    access(all) struct Artwork {
        access(all) let title: String
        access(all) let details: {String: String}
        access(all) let editionSize: UInt32
        access(all) var printed: UInt32

        init(title: String, details: {String: String}, editionSize: UInt32) {
            pre {
                title.length > 0: "an artwork needs a title"
                editionSize > 0: "an edition cannot be empty"
            }
            self.title = title
            self.details = details
            self.editionSize = editionSize
            self.printed = 0
        }

        access(all) view fun rarity(): Rarity {
            if self.editionSize == 1 {
                return Rarity.unique
            }
            return self.editionSize <= 100 ? Rarity.scarce : Rarity.common
        }

        access(contract) fun takeNumber(): UInt32 {
            pre { self.printed < self.editionSize: "the edition is sold out" }
            self.printed = self.printed + 1
            return self.printed
        }
    }

    access(all) resource Print {
        access(all) event ResourceDestroyed(id: UInt64 = self.uuid)

        access(all) let artwork: UInt32
        access(all) let number: UInt32

        init(artwork: UInt32, number: UInt32) {
            self.artwork = artwork
            self.number = number
            emit Printed(id: self.uuid, artwork: artwork, number: number)
        }

        access(all) fun caption(): String {
            let artwork = Gallery.artworks[self.artwork]
            return "\(artwork.title), \(self.number) of \(artwork.editionSize)"
        }
    }

    /// What anyone may do with another's collection.
    access(all) resource interface Display {
        access(all) view fun ids(): [UInt64]
        access(all) view fun borrow(_ id: UInt64): &Print?
        access(all) fun deposit(_ print: @Print) {
            post { self.borrow(before(print.uuid)) != nil: "the print must be kept" }
        }
    }

    access(all) resource Collection: Display {
        access(self) let prints: @{UInt64: Print}
        access(self) let prices: {UInt64: UFix64}

        init() {
            self.prints <- {}
            self.prices = {}
        }

        access(all) view fun ids(): [UInt64] {
            return self.prints.keys
        }

        access(all) view fun borrow(_ id: UInt64): &Print? {
            return &self.prints[id]
        }

        access(all) fun deposit(_ print: @Print) {
            emit Moved(id: print.uuid, from: nil, to: self.owner?.address)
            self.prints[print.uuid] <-! print
        }

        access(Manage) fun withdraw(_ id: UInt64): @Print {
            post { result.uuid == id: "the wrong print was withdrawn" }
            let print <- self.prints.remove(key: id) ?? panic("there is no print \(id)")
            self.prices.remove(key: id)
            emit Moved(id: id, from: self.owner?.address, to: nil)
            return <-print
        }

        /// Offers a print for sale until it is withdrawn.
        access(Manage) fun list(_ id: UInt64, price: UFix64) {
            pre { self.prints[id] != nil: "only a print of one's own can be sold" }
            self.prices[id] = price
            emit Listed(id: id, price: price, seller: self.owner?.address)
        }

        access(all) fun cheapest(): UInt64? {
            var best: UInt64? = nil
            var lowest = UFix64.max
            for id in self.prices.keys {
                let price = self.prices[id]!
                if price < lowest {
                    best = id
                    lowest = price
                }
            }
            return best
        }

        /// Pays the gallery its royalty and the seller the rest.
        access(all) fun buy(_ id: UInt64, payment: @{Fungible.Vault}): @Print {
            pre {
                payment.isInstance(Type<@Token.Vault>()): "the gallery takes only its own token"
                self.prices[id] == payment.balance: "the payment must be the price"
            }
            let price = payment.balance
            let royalty = price * Gallery.royaltyRate
            Gallery.pay(Gallery.account.address, <-payment.withdraw(amount: royalty))
            Gallery.pay(self.owner!.address, <-payment)
            emit Sold(id: id, price: price, royalty: royalty)
            return <-self.withdraw(id)
        }
    }

    /// Whoever holds this decides what is printed.
    access(all) resource Curator {
        access(all) fun register(title: String, details: {String: String}, size: UInt32): UInt32 {
            let artwork = UInt32(Gallery.artworks.length)
            Gallery.artworks.append(Artwork(title: title, details: details, editionSize: size))
            emit Registered(artwork: artwork, title: title)
            return artwork
        }

        access(all) fun print(_ artwork: UInt32, count: Int, into collection: &{Display}) {
            var left = count
            while left > 0 {
                let number = Gallery.artworks[artwork].takeNumber()
                collection.deposit(<-create Print(artwork: artwork, number: number))
                left = left - 1
            }
        }
    }

    access(all) let royaltyRate: UFix64
    access(contract) let artworks: [Artwork]

    access(all) fun titles(of rarity: Rarity): [String] {
        let matching = self.artworks.filter(view fun (artwork: Artwork): Bool {
            return artwork.rarity() == rarity
        })
        return matching.map(fun (artwork: Artwork): String {
            return artwork.title
        })
    }

    access(all) fun openCollection(_ account: auth(Storage, Capabilities) &Account) {
        account.storage.save(<-create Collection(), to: /storage/gallery)
        let capability = account.capabilities.storage.issue<&Collection>(/storage/gallery)
        account.capabilities.publish(capability, at: /public/gallery)
    }

    access(contract) fun pay(_ address: Address, _ payment: @{Fungible.Vault}) {
        let receiver = getAccount(address).capabilities.borrow<&{Fungible.Receiver}>(/public/token)
            ?? panic("\(address) has no vault")
        receiver.deposit(from: <-payment)
    }

    init() {
        self.royaltyRate = 0.05
        self.artworks = []
        self.account.storage.save(<-create Curator(), to: /storage/curator)
        self.openCollection(self.account)
    }
}
