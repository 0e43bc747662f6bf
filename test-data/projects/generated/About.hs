module About where

import Data.Version (showVersion)
import qualified PackageInfo_my_tool as Info
import Paths_my_tool

banner :: String
banner = Info.name ++ " " ++ showVersion version

manual :: IO String
manual = getDataFileName "manual.txt" >>= readFile
