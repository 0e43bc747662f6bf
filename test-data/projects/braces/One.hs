module One where
