using Succinct.Basics;
using Succinct.Input.Tables;
using Succinct.Text;

namespace Succinct.Assays;

/// <summary>Reads a table with a pair of primers in each row, or with one. The cells tell which columns hold them, so a header is optional.</summary>
internal sealed class PrimerTable
{
    /// <summary>No name has so many bases in a row.</summary>
    private const int LeastRun = 12;

    private static readonly string[] NameWords = ["assay", "name", "pair", "id", "target", "gene"];

    private readonly Sheet _sheet;
    private readonly TableRow _header;
    private readonly List<TableRow> _rows;
    private readonly int[] _primers;
    private readonly int[] _others;
    private readonly PrimerPairing _pairing;

    private PrimerTable(Sheet sheet, int firstRow)
    {
        (_sheet, _rows, _pairing) = (sheet, sheet.Rows[firstRow..], new PrimerPairing(sheet.Name));
        _header = sheet.Rows[..firstRow].FindLast(row => row.Width > 1) ?? new TableRow(0, []);
        ILookup<bool, int> columns = Enumerable.Range(0, _rows.Max(row => row.Width)).Where(column => _rows.Exists(row => row[column] != ""))
            .ToLookup(column => 2 * _rows.Count(row => LooksLikePrimer(row, column)) >= _rows.Count(row => row.Width > 1 && row[column] != "")
                && _rows.Exists(row => LooksLikePrimer(row, column)));
        (_primers, _others) = ([.. columns[true]], [.. columns[false]]);
    }

    /// <summary>Reads the first sheet that has a primer.</summary>
    public static PrimerPairing Read(List<Sheet> sheets)
    {
        foreach (Sheet sheet in sheets.Select(sheet => sheet with { Rows = sheet.Rows.Where(row => !IsComment(row)).Select(JoinTriplets).ToList() }))
        {
            if (sheet.Rows.FindIndex(HasPrimer) is >= 0 and int first && new PrimerTable(sheet, first) is { _primers.Length: > 0 } table)
            {
                table.ReadRows();
                return table._pairing;
            }
        }

        return new PrimerPairing(sheets[0].Name);
    }

    private static bool HasPrimer(TableRow row) => Enumerable.Range(0, row.Width).Any(column => LooksLikePrimer(row, column));

    private static bool IsComment(TableRow row) => row[0] is "#" or ['#', not (>= '0' and <= '9'), ..] && HasPrimer(row);

    /// <summary>It allows for a few wrong letters and for suppliers' tags, so that those are refused by name and not passed over.</summary>
    private static bool LooksLikePrimer(TableRow row, int column)
    {
        char[] letters = [.. row[column].Where(char.IsLetter)];
        (int codes, int plain) = (letters.Count(letter => PrimerSpelling.BasesOf(letter) != 0), letters.Count("ACGTUNacgtun".Contains));
        return letters.Length >= 10
            ? codes == letters.Length || 4 * plain >= 3 * letters.Length || HasRunOfBases(row[column])
            : column > 0 && letters.Length >= 4 && plain == letters.Length && PrimerSpelling.Plain(row[column]).Length == plain;
    }

    private static bool HasRunOfBases(string cell) =>
        Enumerable.Range(0, Math.Max(0, cell.Length - LeastRun + 1)).Any(start => cell[start..(start + LeastRun)].All("ACGT".Contains));

    /// <summary>Where spaces separate the cells, they also cut a spaced primer into many. One that ends in 3' ends there.</summary>
    private static TableRow JoinTriplets(TableRow row)
    {
        const int FewestGroups = 4;
        static bool IsGroup(string cell) => cell != "" && PrimerSpelling.Plain(cell) is { Length: <= 3 } plain && plain.All(char.IsAsciiLetter);
        List<string> cells = [row[0]];
        for (int start = 1, end; start < row.Width; start = end)
        {
            for (end = start; IsGroup(row[end]) && (end == start || !row[end - 1].Contains('3'));)
            {
                end++;
            }

            bool isPrimer = end - start >= FewestGroups && row.Cells[start..end].Count(cell => cell.Length == 3) >= FewestGroups - 1;
            end = isPrimer ? end : start + 1;
            cells.Add(string.Join(' ', row.Cells[start..end]));
        }

        return row with { Cells = [.. cells] };
    }

    private void ReadRows()
    {
        _rows.ForEach(row => Array.ForEach([0, .. _primers], column => _sheet.RequireValue(row, column)));
        _rows.RemoveAll(row => row.Cells.SequenceEqual(_header.Cells) || Array.TrueForAll(_primers, column => row[column] == ""));
        (int? forward, int? reverse) = (Headed(OligoRole.Forward), Headed(OligoRole.Reverse));
        int? roles = FirstOf(_others, column => _rows.TrueForAll(row => PrimerPairing.RoleOf(row[column]) is not null));
        int? ownNames = FirstOf(_others, column => 2 * _rows.Count(row => PrimerPairing.Parse(row[column]) is { Assay: not "" }) > _rows.Count);
        bool hasBothRoles = ownNames is int named && _rows.DistinctBy(row => PrimerPairing.Parse(row[named])?.Role).Count() > 1;
        if (forward is not null && reverse is not null)
        {
            ReadPairs(forward.Value, reverse.Value);
        }
        else if (_primers.Length == 1 || (hasBothRoles && _header.Width > 0))
        {
            ReadSingles(hasBothRoles || roles is null ? ownNames : null, hasBothRoles ? null : roles);
        }
        else if (_primers is [int first, int second])
        {
            bool isSwapped = forward == second || reverse == first;
            ReadPairs(isSwapped ? second : first, isSwapped ? first : second);
        }
        else
        {
            throw new InputException(
                $"{_sheet.Name}, line {_rows[0].Line}: {_primers.Length} columns hold sequences. Head those of the primers 'forward' and 'reverse'.");
        }
    }

    private void ReadPairs(int forward, int reverse)
    {
        int? names = NameColumn(_others);
        foreach ((int number, TableRow row) in _rows.Index())
        {
            string name = names is int column && row[column] != "" ? row[column] : $"assay{number + 1}";
            foreach ((OligoRole role, int cell) in ((OligoRole, int)[])[(OligoRole.Forward, forward), (OligoRole.Reverse, reverse)])
            {
                if (row[cell] != "")
                {
                    _pairing.Add(name, role, new Oligo(name, row[cell], row.Line));
                }
            }
        }

        if (Headed(OligoRole.Probe) is int probes)
        {
            _pairing.Notes.Add($"Passed over the probes in column {Wording.Quote(_header[probes])}, which are not checked.");
        }
    }

    /// <summary>A paper's table may give the roles in a column of their own, and the assay only in its first row.</summary>
    private void ReadSingles(int? ownNames, int? roles)
    {
        int? names = ownNames ?? NameColumn([.. _others.Where(column => column != roles)]);
        string assay = "assay";
        foreach (TableRow row in _rows)
        {
            string name = names is int column ? row[column] : "", written = row[_primers[0]];
            if (roles is int role)
            {
                assay = name == "" ? assay : name;
                _pairing.Add(assay, PrimerPairing.RoleOf(row[role])!.Value, new Oligo(assay, written, row.Line));
            }
            else
            {
                _pairing.Add(new Oligo(name == "" ? written : name, written, row.Line));
            }
        }
    }

    private static int? FirstOf(int[] columns, Func<int, bool> test) => columns.Cast<int?>().FirstOrDefault(column => test(column!.Value));

    /// <summary>The column of primers whose heading names a role.</summary>
    private int? Headed(OligoRole role) => FirstOf(_primers, column =>
        Table.WordsOf(_header[column]) is var words && !words.Contains("complement") && words.Any(word => PrimerPairing.RoleOf(word) == role));

    /// <summary>Of the columns without repeats, one that is headed as names are, or else the first that is not of numbers.</summary>
    private int? NameColumn(int[] columns) => (
        from column in columns
        let isUnique = _primers.Length == 1 || Table.ValuesOf(_rows, column).Count == _rows.Count
        let isHeaded = Table.WordsOf(_header[column]).Intersect(NameWords).Any()
        let hasLetters = _rows.Exists(row => row[column].Any(char.IsLetter))
        where isHeaded || hasLetters || (isUnique && column == 0)
        orderby (isUnique, isHeaded, hasLetters) descending
        select (int?)column).FirstOrDefault();
}
