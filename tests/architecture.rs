//! The walls between the rooms of `src`, as `docs/contributing.md` has them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use itertools::Itertools;
use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

/// Each imports only from those before it.
const ROOMS: &[&str] = &[
    "engine::wording",
    "engine::error",
    "engine::progress",
    "engine::algebra",
    "engine::protocol",
    "engine::schemes",
    "engine::capacity",
    "engine::judge",
    "engine::runs",
    "engine::packed",
    "engine::audit",
    "engine::library",
    "engine",
    "text",
    "files",
    "table",
    "network",
    "story",
    "scenario",
    "design",
    "lesson",
    "export",
    "explorer",
    "cli",
];

type ModulePath = Vec<String>;

/// What one file imports, its tests aside.
#[derive(Default)]
struct Source {
    paths: Vec<ModulePath>,
    /// The files of its test modules.
    test_modules: Vec<String>,
}

fn flatten(tree: &UseTree, prefix: ModulePath, paths: &mut Vec<ModulePath>) {
    let with = |name: &syn::Ident| [prefix.clone(), vec![name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flatten(&path.tree, with(&path.ident), paths),
        UseTree::Name(name) => paths.push(with(&name.ident)),
        UseTree::Rename(rename) => paths.push(with(&rename.ident)),
        UseTree::Glob(_) => paths.push(prefix),
        UseTree::Group(group) => group
            .items
            .iter()
            .for_each(|tree| flatten(tree, prefix.clone(), paths)),
    }
}

impl Visit<'_> for Source {
    fn visit_item_use(&mut self, item: &ItemUse) {
        flatten(&item.tree, Vec::new(), &mut self.paths);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|it| it.ident.to_string());
        self.paths.push(names.collect());
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, item: &ItemMod) {
        let is_test = |it: &syn::Attribute| {
            it.meta
                .require_list()
                .is_ok_and(|list| list.tokens.to_string().contains("test"))
        };
        match item.attrs.iter().any(is_test) {
            true => self.test_modules.push(item.ident.to_string()),
            false => visit::visit_item_mod(self, item),
        }
    }
}

fn read(path: &Path, module: ModulePath, sources: &mut BTreeMap<ModulePath, Source>) {
    let own = if module.is_empty() {
        "lib.rs"
    } else {
        "mod.rs"
    };
    let file = if path.is_dir() {
        path.join(own)
    } else {
        path.into()
    };
    let mut source = Source::default();
    source.visit_file(&syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap());
    for child in fs::read_dir(path).into_iter().flatten() {
        let child = child.unwrap().path();
        let name = child.file_stem().unwrap().to_str().unwrap().to_string();
        let is_code =
            child.join("mod.rs").exists() || child.extension().is_some_and(|it| it == "rs");
        if is_code
            && !["mod", "lib", "main"].contains(&&*name)
            && !source.test_modules.contains(&name)
        {
            read(&child, [module.clone(), vec![name]].concat(), sources);
        }
    }
    sources.insert(module, source);
}

fn sources() -> BTreeMap<ModulePath, Source> {
    let mut sources = BTreeMap::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        Vec::new(),
        &mut sources,
    );
    sources
}

/// For each file, the other files that it names.
fn imports() -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
    let sources = sources();
    let resolve = |module: &ModulePath, path: &ModulePath| {
        let ups = path.iter().take_while(|it| *it == "super").count();
        let mut whole = match &*path[0] {
            "crate" => path[1..].to_vec(),
            "self" => [&module[..], &path[1..]].concat(),
            _ => [&module[..module.len() - ups], &path[ups..]].concat(),
        };
        while !sources.contains_key(&whole) {
            whole.pop();
        }
        (whole != *module).then_some(whole)
    };
    let named = |(module, source): (&ModulePath, &Source)| {
        (
            module.clone(),
            source
                .paths
                .iter()
                .filter_map(|path| resolve(module, path))
                .collect(),
        )
    };
    sources.iter().map(named).collect()
}

#[test]
fn imports_point_up_the_list_of_rooms() {
    let rank = |module: &ModulePath| {
        let Some(first) = module.first() else {
            return ROOMS.len();
        };
        let depth = if first == "engine" { 2 } else { 1 };
        let room = module.iter().take(depth).join("::");
        let rank = ROOMS.iter().position(|it| *it == room);
        rank.unwrap_or_else(|| panic!("{room} is no room"))
    };
    let imports = imports();
    let pairs = imports
        .iter()
        .flat_map(|(from, all)| all.iter().map(move |to| (from, to)));
    assert!(pairs.clone().any(|(from, to)| rank(from) > rank(to)));
    let downward = pairs.filter(|(from, to)| rank(from) < rank(to));
    let downward = downward
        .map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::")))
        .join("\n");
    assert!(downward.is_empty(), "{downward}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    // Whatever imports nothing that is left, or is imported by nothing, lies on no circle.
    loop {
        let before = left.clone();
        left.retain(|module, named| {
            named.iter().any(|it| before.contains_key(it))
                && before.values().any(|it| it.contains(module))
        });
        if left.len() == before.len() {
            break;
        }
    }
    let line = |(module, named): (&ModulePath, &BTreeSet<ModulePath>)| {
        let mut named = named
            .iter()
            .filter(|it| left.contains_key(*it))
            .map(|it| it.join("::"));
        format!("{} uses {}", module.join("::"), named.join(", "))
    };
    assert!(left.is_empty(), "{}", left.iter().map(line).join("\n"));
}

#[test]
fn the_program_is_built_on_its_five_required_packages() {
    let manifest = include_str!("../Cargo.toml");
    let (_, section) = manifest.split_once("\n[dependencies]\n").unwrap();
    let (section, _) = section.split_once("\n[").unwrap();
    let sources = sources();
    for package in ["ratatui", "crossterm", "rand", "color-eyre", "serde"] {
        let is_listed = |line: &str| line.split(' ').next() == Some(package);
        assert!(section.lines().any(is_listed), "{package} is not listed");
        let mut paths = sources.values().flat_map(|source| &source.paths);
        let is_used = paths.any(|path| path.len() > 1 && path[0] == package.replace('-', "_"));
        assert!(is_used, "no code but the tests uses {package}");
    }
}
