-- A key is for another table.
module KeyOfOtherTable where

import Tables

author :: Key Post -> Query Sql (Maybe Person)
author key = fetch key
