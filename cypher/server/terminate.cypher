// $ids: of transactions.
TERMINATE TRANSACTIONS $ids
