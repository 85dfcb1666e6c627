//! The manual page, made from the command line's own help.

use std::io;

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use crate::cli::Cli;

/// One page in `roff`, with a section for each command.
pub fn page() -> Vec<u8> {
    let mut page = Vec::new();
    write_page(&mut page).expect("memory takes any text");
    page
}

fn write_page(page: &mut Vec<u8>) -> io::Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let man = Man::new(root.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    root.get_subcommands().try_for_each(|command| write_command(page, command))
}

fn write_command(page: &mut Vec<u8>, command: &Command) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|inner| write_command(page, inner));
    }
    let (man, mut sections) = (Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut sections)?;
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    let title = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
    let body = String::from_utf8_lossy(&sections).replace(".SH ", ".SS ");
    page.extend(format!(".SH \"{title}\"\n{body}").bytes());
    Ok(())
}
