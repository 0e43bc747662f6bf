{-# LANGUAGE CPP #-}
{-# LANGUAGE LambdaCase #-}
{-# LANGUAGE PackageImports #-}
{-# LANGUAGE RankNTypes #-}
{-# LANGUAGE ScopedTypeVariables #-}

-- | Runs splices for tyfam, inside @ghc --interactive@.
--
-- Each line that it writes is one value, and gets one line in reply. A value is @(Con a b)@, @Con@,
-- @[a b]@, a number or a string literal. Syntax trees go both ways through their 'Data' instances, so
-- nothing here depends on the release.
module Tyfam.Runner
  ( Job, start, next, reset, finalizers, given
  , expression, typedExpression, patternSplice, typeSplice, declarations
  , quotedExpression, quotedPattern, quotedType, quotedDeclarations
  ) where

import "base" Control.Concurrent (forkIO, threadDelay)
import "base" Control.Exception
import "base" Control.Monad
import "base" Control.Monad.IO.Class
import "base" Data.Char (isDigit, ord)
import "base" Data.Data
import "base" Data.Dynamic
import "base" Data.IORef
import "base" Data.Maybe
import "base" Foreign hiding (void)
import "base" Foreign.C
import "base" GHC.IO.Handle (hDuplicateTo)
import "base" GHC.IO.Handle.FD (fdToHandle)
import "base" Prelude
import "base" System.Environment
import "base" System.IO
import "base" System.IO.Unsafe (unsafePerformIO)
import "template-haskell" Language.Haskell.TH.Quote (QuasiQuoter (..))
import "template-haskell" Language.Haskell.TH.Syntax

foreign import ccall unsafe "dup" dup :: CInt -> IO CInt
foreign import ccall unsafe "dup2" dup2 :: CInt -> CInt -> IO CInt
foreign import ccall unsafe "getppid" getppid :: IO CInt
foreign import ccall unsafe "getpid" getpid :: IO CInt
foreign import ccall unsafe "kill" kill :: CInt -> CInt -> IO CInt

-- * The line to tyfam

-- | Its two ends. They are numbers, since GHCi forgets every variable when it loads a module.
fromTyfam, toTyfam :: CInt
fromTyfam = 100
toTyfam = 101

-- | Takes the standard streams for the line, so that a splice can neither read nor disturb it.
start :: IO ()
start = do
  _ <- dup2 0 fromTyfam
  _ <- dup2 1 toTyfam
  withFile "/dev/null" ReadMode (`hDuplicateTo` stdin)
  _ <- dup2 2 1
  parent <- getppid
  _ <- forkIO . forever $ threadDelay 500000 >> getppid >>= \now -> when (now /= parent) leave
  over toTyfam (`hPutStrLn` "\n\SOHStarted")

-- | Ends this process, and all that it has started.
leave :: IO ()
leave = getpid >>= \own -> mapM_ (`kill` 9) [negate own, own]

over :: CInt -> (Handle -> IO a) -> IO a
over end = bracket (dup end >>= fdToHandle) hClose

-- | Sends a line, and gives the reply. If the line cannot be evaluated, @instead@ ends it.
exchangeOr :: (SomeException -> IO ShowS) -> ShowS -> IO Value
exchangeOr instead line = do
  over toTyfam $ \out -> do
    hPutStr out (line "") `catch` (instead >=> \rest -> hPutStr out ('\SOH' : rest ""))
    hPutChar out '\n'
  reply <- try (over fromTyfam hGetLine)
  either (\(_ :: IOException) -> leave >> pure (Con "Stop" [])) (pure . fst . parse) reply

exchange :: ShowS -> IO Value
exchange = exchangeOr (fmap (\why -> node "Unevaluated" [shows why]) . describe)

-- | What GHCi is to do next. It ends by asking again.
next :: String -> IO String
next _ = do
  hFlush stdout `catch` \(_ :: IOException) -> pure ()
  commands <- exchange (node "Idle" [])
  pure (decode commands ++ "\n:tyfam")

-- * Values

data Value = Con String [Value] | List [Value] | Number Integer | Text String

node :: String -> [ShowS] -> ShowS
node name [] = showString name
node name parts = showChar '(' . showString name . foldr (\part rest -> showChar ' ' . part . rest) id parts . showChar ')'

encode :: Data a => a -> ShowS
encode value
  | Just text <- cast value = shows (text :: String)
  | Just bytes <- cast value = shows (contents bytes)
  | otherwise = case (constrRep constructor, showConstr constructor) of
      (IntConstr number, _) -> shows number
      (CharConstr letter, _) -> shows (ord letter)
      (_, name) | name `elem` ["(:)", "[]"] -> showChar '[' . items value
      (_, '(' : _) -> node "Tuple" (gmapQ encode value)
      (_, name) -> node name (gmapQ encode value)
  where
    constructor = toConstr value
    items :: Data b => b -> ShowS
    items list
      | showConstr (toConstr list) == "[]" = showChar ']'
      | otherwise = gmapQi 0 encode list . showChar ' ' . gmapQi 1 items list

contents :: Bytes -> String
contents (Bytes pointer offset size) = unsafePerformIO . withForeignPtr pointer $ \first ->
  peekCAStringLen (first `plusPtr` fromIntegral offset, fromIntegral size)

packed :: String -> Bytes
packed text = unsafePerformIO $ do
  (first, size) <- newCAStringLen text
  pointer <- newForeignPtr finalizerFree (castPtr first)
  pure (Bytes pointer 0 (fromIntegral size))

parse :: String -> (Value, String)
parse (' ' : rest) = parse rest
parse ('(' : rest) = case parseUntil ')' rest of
  (Con name _ : parts, after) -> (Con name parts, after)
  (_, after) -> (Con "Stop" [], after)
parse ('[' : rest) = let (parts, after) = parseUntil ']' rest in (List parts, after)
parse ('"' : rest) = let (text, after) = break (== '"') rest in (Text (unescape text), drop 1 after)
parse input = case break (`elem` " )]") input of
  (word@(first : _), after) | isDigit first || first == '-' -> (Number (read word), after)
  (word, after) -> (Con word [], after)

parseUntil :: Char -> String -> ([Value], String)
parseUntil closer (' ' : rest) = parseUntil closer rest
parseUntil closer input@(first : _) | first /= closer =
  let (value, rest) = parse input
      (others, after) = parseUntil closer rest
   in (value : others, after)
parseUntil _ rest = ([], drop 1 rest)

-- | tyfam writes every special character as @\\123\\&@.
unescape :: String -> String
unescape ('\\' : rest) = let (digits, after) = span isDigit rest in toEnum (read digits) : unescape (drop 2 after)
unescape (letter : rest) = letter : unescape rest
unescape [] = []

-- | A constructor, and the values for the fields that it still lacks.
data Partial a = Partial [Value] a

-- | @First@ stands for a type's first constructor, where releases differ in the type.
decode :: forall a. Data a => Value -> a
decode value = case value of
  Text text -> fromMaybe unexpected (cast text `mplus` cast (packed text))
  Number number
    | CharRep <- dataTypeRep whole -> fromConstr (mkCharConstr whole (toEnum (fromInteger number)))
    | otherwise -> fromConstr (mkIntegralConstr whole number)
  List [] -> build (indexConstr whole 1) []
  List (first : rest) -> build (indexConstr whole 2) [first, List rest]
  Con name parts
    | name `elem` ["First", "Tuple"] -> build (indexConstr whole 1) parts
    | otherwise -> build (fromMaybe unexpected (readConstr whole name)) parts
  where
    whole = dataTypeOf (undefined :: a)
    build constructor parts = let Partial _ built = gunfold fill (Partial parts) constructor in built
    fill :: Data b => Partial (b -> r) -> Partial r
    fill (Partial (part : parts) function) = Partial parts (function (decode part))
    fill (Partial [] function) = Partial [] (function unexpected)
    unexpected :: b
    unexpected = error ("tyfam's reply is no " ++ dataTypeName whole)

-- * What the splices of one module share

type Shared = (IORef [Dynamic], IORef [Q ()], IORef [(String, String)])

-- | Begins a module. The environment holds the address, since that outlasts loading.
reset :: IO ()
reset = do
  fresh :: Shared <- (,,) <$> newIORef [] <*> newIORef [] <*> newIORef []
  address <- ptrToIntPtr . castStablePtrToPtr <$> newStablePtr fresh
  setEnv "TYFAM_RUNNER" (show (toInteger address))

-- | A splice that uses this depends on others, as one that does IO may.
sharing :: (Shared -> IO a) -> Splicer a
sharing action = qRunIO $ do
  address <- fromInteger . read <$> getEnv "TYFAM_RUNNER"
  deRefStablePtr (castPtrToStablePtr (intPtrToPtr address)) >>= action

-- * The monad of a splice

data Run = Run
  { lastName :: IORef Integer
  , reports :: IORef [(Bool, String)]
  , added :: IORef [Dec]
  , hasDoneIo :: IORef Bool
  }

newtype Splicer a = Splicer (Run -> IO a)

within :: Run -> Splicer a -> IO a
within run (Splicer action) = action run

instance Functor Splicer where
  fmap = liftM

instance Applicative Splicer where
  pure = Splicer . const . pure
  (<*>) = ap

instance Monad Splicer where
  first >>= rest = Splicer $ \run -> within run first >>= within run . rest

instance MonadFail Splicer where
  fail _ = Splicer (const (throwIO Failed))

instance MonadIO Splicer where
  liftIO = qRunIO

-- | 'Failed' follows a report, and can be recovered from. 'Stopped' is tyfam's wish.
data Ending = Failed | Stopped deriving (Eq, Show)

instance Exception Ending

ask :: Data a => String -> [ShowS] -> Splicer a
ask question parts = Splicer (const (exchange (node question parts))) >>= \case
  Con "Right" [answer] -> pure (decode answer)
  Con "Left" [Text why] -> qReport True why >> fail why
  _ -> Splicer (const (throwIO Stopped))

instance Quasi Splicer where
  qNewName base = Splicer $ \run -> modifyIORef' (lastName run) (+ 1) >> mkNameU base <$> readIORef (lastName run)
  qReport isError message = Splicer $ \run -> evaluate (sum (map ord message)) >> modifyIORef (reports run) ((isError, message) :)
  qRecover instead attempt = Splicer $ \run -> do
    own <- newIORef []
    outcome <- tryJust (guard . (== Failed)) (within run {reports = own} attempt)
    said <- readIORef own
    case outcome of
      Right result | not (any fst said) -> result <$ modifyIORef (reports run) (said ++)
      _ -> within run instead
  qLookupName isType name = ask "LookupName" [encode isType, encode name]
  qReify name = ask "Reify" [encode name]
  qReifyFixity name = ask "ReifyFixity" [encode name]
  qReifyType name = ask "ReifyType" [encode name]
  qReifyInstances name types = ask "ReifyInstances" [encode name, encode types]
  qReifyRoles name = ask "ReifyRoles" [encode name]
  qReifyAnnotations subject = ask "ReifyAnnotations" [encode subject]
  qReifyModule subject = ask "ReifyModule" [encode subject]
  qReifyConStrictness name = ask "ReifyConStrictness" [encode name]
  qLocation = ask "Location" []
  qRunIO action = do
    isFirst <- Splicer $ \run -> atomicModifyIORef (hasDoneIo run) (\done -> (True, not done))
    when isFirst (ask "Io" [])
    Splicer (const action)
  qAddDependentFile path = ask "DependentFile" [encode path]
  qAddTempFile suffix = qRunIO $ do
    folder <- getEnv "TYFAM_RUNNER_FOLDER"
    (path, file) <- openTempFile folder ("splice." ++ suffix)
    path <$ hClose file
  qAddTopDecls more = Splicer $ \run -> modifyIORef (added run) (++ more)
  qAddForeignFilePath _ _ = pure ()
  qAddCorePlugin _ = pure ()
  qAddModFinalizer action = sharing (\(_, pending, _) -> modifyIORef pending (action :)) >> ask "Finalizer" []
  qGetQ = sharing $ \(stash, _, _) -> listToMaybe . mapMaybe fromDynamic <$> readIORef stash
  qPutQ value = sharing $ \(stash, _, _) -> modifyIORef stash (toDyn value :)
  qIsExtEnabled extension = elem extension <$> qExtsEnabled
  qExtsEnabled = (\(names :: [String]) -> filter ((`elem` names) . show) [minBound ..]) <$> ask "Extensions" []
#if MIN_VERSION_template_haskell(2,19,0)
  qGetPackageRoot = ask "PackageRoot" []
  qPutDoc place text = do
    () <- ask "PutDoc" [encode place]
    sharing $ \(_, _, docs) -> modifyIORef docs ((show place, text) :)
  qGetDoc place = do
    own <- sharing $ \(_, _, docs) -> lookup (show place) <$> readIORef docs
    maybe (ask "GetDoc" [encode place]) (pure . Just) own
#endif

-- * Jobs

-- | Runs one splice, and sends what came of it.
type Job = IO ()

-- | An exception's message, which may itself fail or never end.
describe :: SomeException -> IO String
describe problem = do
  let message = take 4000 (displayException problem)
  (message <$ evaluate (sum (map ord message))) `catch` \(_ :: SomeException) -> pure "an exception"

job :: Data a => Splicer a -> Job
job action = do
  seed <- exchange (node "Seed" [])
  run <- Run <$> newIORef (decode seed) <*> newIORef [] <*> newIORef [] <*> newIORef False
  outcome <- try (within run action)
  said <- reverse <$> readIORef (reports run)
  more <- readIORef (added run)
  let failure problem = do
        why <- describe problem
        let thrown = [(True, why) | isNothing (fromException problem :: Maybe Ending)]
        pure (node "Failed" [encode (said ++ thrown)])
  line <- either failure (\result -> pure (node "Done" [encode result, encode more, encode said])) outcome
  void (exchangeOr failure line)

-- | Stands for a splice in another's code, with the tree that it has given already.
given :: Data a => String -> Q a
given = pure . decode . fst . parse

expression :: Q Exp -> Job
expression = job . runQ

typedExpression :: Code Q a -> Job
typedExpression = expression . unTypeCode

patternSplice :: Q Pat -> Job
patternSplice = job . runQ

typeSplice :: Q Type -> Job
typeSplice = job . runQ

declarations :: Q [Dec] -> Job
declarations = job . runQ

quoted :: Data a => (String -> Q a) -> Job
quoted quoter = job (ask "QuotedText" [] >>= runQ . quoter)

quotedExpression, quotedPattern, quotedType, quotedDeclarations :: QuasiQuoter -> Job
quotedExpression = quoted . quoteExp
quotedPattern = quoted . quotePat
quotedType = quoted . quoteType
quotedDeclarations = quoted . quoteDec

-- | Runs what the module's splices have left for its end, which may leave more.
finalizers :: Job
finalizers = job go
  where
    go :: Splicer [Dec]
    go = do
      pending <- sharing $ \(_, left, _) -> readIORef left <* writeIORef left []
      if null pending then pure [] else mapM_ runQ pending >> go
