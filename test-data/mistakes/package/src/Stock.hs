module Stock where
