// The transactions of the call $call.
SHOW TRANSACTIONS YIELD transactionId, metaData
WHERE metaData.reconCall = $call
RETURN collect(transactionId) AS ids
