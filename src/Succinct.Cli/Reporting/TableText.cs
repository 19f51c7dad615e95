namespace Succinct.Cli.Reporting;

internal static class TableText
{
    /// <summary>Escapes a name as the TSV format does, so that it stays one cell of plain text.</summary>
    public static string Escape(string text) => string.Concat(text.Select((character, i) =>
        character is < ' ' or '\x7f' or '\\' or '"' || (i == 0 && character is '=' or '+' or '-' or '@') ? $"\\x{(int)character:x2}" : character.ToString()));
}
