-- A column is compared with a value of another type.
module ColumnOfOtherType where

import Tables

adults :: Query Sql [Person]
adults = select [Age :== "18"]
