// The owners that hold a transaction open, and so are alive, with the database of each. No parameters.
SHOW TRANSACTIONS YIELD database, metaData
WHERE metaData.recon IS NOT NULL
RETURN metaData.recon AS owner, database
