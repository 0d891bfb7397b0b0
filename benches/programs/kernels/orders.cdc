// An order book: structures in sorted arrays, matched by price, with balances in a dictionary.
access(all) struct Order {
    access(all) let trader: UInt64
    access(all) let price: UFix64
    access(all) var amount: UFix64

    init(trader: UInt64, price: UFix64, amount: UFix64) {
        self.trader = trader
        self.price = price
        self.amount = amount
    }

    access(all) fun fill(_ amount: UFix64) {
        self.amount = self.amount - amount
    }
}

access(all) struct Book {
    // The best price of each side is last.
    access(all) let bids: [Order]
    access(all) let asks: [Order]
    access(all) let earned: {UInt64: UFix64}
    access(all) var trades: UInt64

    init() {
        self.bids = []
        self.asks = []
        self.earned = {}
        self.trades = 0
    }

    access(all) fun bid(_ order: Order) {
        var at = self.bids.length
        while at > 0 && self.bids[at - 1].price >= order.price {
            at = at - 1
        }
        self.bids.insert(at: at, order)
    }

    access(all) fun ask(_ order: Order) {
        var at = self.asks.length
        while at > 0 && self.asks[at - 1].price <= order.price {
            at = at - 1
        }
        self.asks.insert(at: at, order)
    }

    access(all) fun settle() {
        while self.bids.length > 0 && self.asks.length > 0 {
            let bid = self.bids.length - 1
            let ask = self.asks.length - 1
            if self.bids[bid].price < self.asks[ask].price {
                break
            }
            let wanted = self.bids[bid].amount
            let offered = self.asks[ask].amount
            let amount = wanted < offered ? wanted : offered
            let seller = self.asks[ask].trader
            self.earned[seller] = (self.earned[seller] ?? 0.0) + amount * self.asks[ask].price
            self.trades = self.trades + 1
            self.bids[bid].fill(amount)
            self.asks[ask].fill(amount)
            if wanted == amount {
                self.bids.removeLast()
            }
            if offered == amount {
                self.asks.removeLast()
            }
        }
        // Orders far from the market expire.
        if self.bids.length > 32 {
            self.bids.removeFirst()
        }
        if self.asks.length > 32 {
            self.asks.removeFirst()
        }
    }
}

access(all) fun main(n: Int): UInt64 {
    let book = Book()
    var seed: UInt64 = 1
    var i = 0
    while i < n {
        seed = seed * 48271 % 2147483647
        let price = UFix64(seed % 21 + 90)
        let amount = UFix64(seed / 2100 % 9 + 1)
        let order = Order(trader: seed / 21 % 100, price: price, amount: amount)
        if seed / 18900 % 2 == 0 {
            book.bid(order)
        } else {
            book.ask(order)
        }
        book.settle()
        i = i + 1
    }
    var total = book.trades
    for earned in book.earned.values {
        total = total + UInt64(earned)
    }
    return total
}
