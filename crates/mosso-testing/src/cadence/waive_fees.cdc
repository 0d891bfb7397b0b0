import FlowFees from 0x4

// Makes transactions free, and hands the fees' administrator to the service account.
transaction {
    prepare(service: auth(Storage) &Account, fees: auth(Storage) &Account) {
        let administrator: @FlowFees.Administrator <-
            fees.storage.load<@FlowFees.Administrator>(from: /storage/flowFeesAdmin)!
        administrator.setFeeParameters(surgeFactor: 1.0, inclusionEffortCost: 0.0, executionEffortCost: 0.0)
        service.storage.save(<-administrator, to: /storage/flowFeesAdmin)
    }
}
