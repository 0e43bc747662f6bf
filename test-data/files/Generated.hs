#!/usr/bin/env runghc
#! a second line for the shell
# 1 "Generated.y"
module Generated where
letter :: Char
#pragma once
#line 7 "Generated.y"
letter = 'a'
