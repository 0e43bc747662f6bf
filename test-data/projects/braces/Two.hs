module Two where
