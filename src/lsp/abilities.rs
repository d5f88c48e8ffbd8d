//! What the editor and the server tell each other that they can do.

use serde_json::{Value, json};

use super::text::Unit;

pub const PREVIEW_COMMAND: &str = "mpn.preview";

/// What the editor can do.
#[derive(Clone, Copy)]
pub struct Abilities {
    pub unit: Unit,
    /// A terminal's editor would open a picture as garbage, and Neovim then damages the file when it is renamed.
    pub opens_only_text: bool,
    pub reads_markdown: bool,
    pub takes_versioned_edits: bool,
    prepares_renames: bool,
    pub renames_files: bool,
    pub nests_symbols: bool,
    pub refreshes_hints: bool,
}

impl Abilities {
    /// Reads the parameters of `initialize`.
    pub fn of(parameters: &Value) -> Abilities {
        let at = |pointer: &str| parameters["capabilities"].pointer(pointer).unwrap_or(&Value::Null);
        let list = |pointer: &str| at(pointer).as_array().into_iter().flatten().filter_map(Value::as_str);
        Abilities {
            unit: list("/general/positionEncodings").find_map(Unit::named).unwrap_or(Unit::Utf16),
            opens_only_text: ["Neovim", "helix"].iter().any(|&name| parameters["clientInfo"]["name"] == name),
            reads_markdown: list("/textDocument/hover/contentFormat").any(|format| format == "markdown"),
            takes_versioned_edits: at("/workspace/workspaceEdit/documentChanges") == true,
            prepares_renames: at("/textDocument/rename/prepareSupport") == true,
            renames_files: list("/workspace/workspaceEdit/resourceOperations").any(|name| name == "rename"),
            nests_symbols: at("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            refreshes_hints: at("/workspace/inlayHint/refreshSupport") == true,
        }
    }

    /// The result of `initialize`.
    pub fn greeting(self) -> Value {
        const INCREMENTAL: u32 = 2;
        let renaming = if self.prepares_renames { json!({"prepareProvider": true}) } else { json!(true) };
        json!({
            "serverInfo": {"name": "mpn", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.unit.name(),
                "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
                "completionProvider": {"triggerCharacters": [" ", "/", "{", "[", "(", "."]},
                "hoverProvider": true,
                "inlayHintProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": renaming,
                "codeActionProvider": true,
                "codeLensProvider": {},
                "documentSymbolProvider": true,
                "executeCommandProvider": {"commands": [PREVIEW_COMMAND]},
            },
        })
    }
}
