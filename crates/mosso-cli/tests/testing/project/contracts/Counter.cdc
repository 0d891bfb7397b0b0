access(all) contract Counter {
    access(all) event Added(amount: Int, tags: [String])

    access(all) var count: Int
    access(all) let history: {Int: Int}

    access(all) fun add(_ amount: Int) {
        pre {
            amount >= 0: "cannot add \(amount)"
        }
        if amount > 1000 {
            self.refuse()
        }
        self.count = self.count + amount
        self.history[self.history.length] = amount
        emit Added(amount: amount, tags: [])
    }

    access(self) fun refuse() {
        panic("too much")
    }

    init(start: Int) {
        self.count = start
        self.history = {}
    }
}
