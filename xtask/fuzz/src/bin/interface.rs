//! GHC's interface files, read in full.

#![no_main]

use tyfam_ghc_interface::Interface;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(interface) = Interface::open(bytes.to_vec()) else { return };
    let _ = interface.verify();
    for (name, _) in interface.binders().into_iter().flatten() {
        let name = interface.name(name);
        let _ = interface.find(name.namespace, &name.spelling);
    }
});
