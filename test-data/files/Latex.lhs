-- run: types
\begin{code}
module Latex where
\end{code}
Prose may touch a block.
\begin{code}
letter = 'a'
\end{code}
