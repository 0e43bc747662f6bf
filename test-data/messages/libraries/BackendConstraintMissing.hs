-- Nothing ties a row's backend to the query's.
module BackendConstraintMissing where

import Tables

everything :: Row row => Query Sql [row]
everything = select []
