using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Input;
using Succinct.Input.Sources;
using Succinct.Input.Tables;

namespace Succinct.Gwas;

/// <summary>Reads a square table of similarities with the samples' names on both sides. It may list further samples, in any order.</summary>
internal sealed partial class KinshipTable
{
    /// <summary>The two halves of a table may have been rounded differently.</summary>
    private const double Asymmetry = 1e-4;

    private readonly string[] _names;
    private readonly Dictionary<string, int> _sampleOfName = [];
    private readonly SymmetricMatrix _kinship;
    private readonly bool[] _isRead;
    private TableRow? _header;
    private int[]? _columnOfSample;

    private KinshipTable(string[] names, SymmetricMatrix kinship) => (_names, _kinship, _isRead) = (names, kinship, new bool[names.Length]);

    /// <summary>Fills a matrix in the order of the names.</summary>
    /// <exception cref="InputException">The table is broken, or does not match the samples.</exception>
    public static void Read(string path, string[] names, SymmetricMatrix kinship, CancellationToken cancellation)
    {
        var table = new KinshipTable(names, kinship);
        if (names.Index().FirstOrDefault(sample => !table._sampleOfName.TryAdd(sample.Item, sample.Index)).Item is { } repeated)
        {
            throw new InputException($"{path}: two samples are named {Wording.Quote(repeated)}, so a table cannot tell them apart. Rename one.");
        }

        SeparatedText.Scan(new InputFile(path), row =>
        {
            cancellation.ThrowIfCancellationRequested();
            table.Take(row);
        });
        if (names.Where((_, sample) => !table._isRead[sample]).ToArray() is [_, ..] missing)
        {
            throw new InputException($"{path}: {Lacks("row", missing)}");
        }
    }

    private static string Lacks(string part, string[] missing) =>
        $"the kinship table has no {part} for {Wording.Count(missing.Length, "sample")}: {Wording.Some(missing)}. "
        + "It needs every sample's name in its first row and its first column.";

    [GeneratedRegex(@"\\x([0-7][0-9a-fA-F])")]
    private static partial Regex Escape();

    /// <summary>A name may be escaped, as <c>--format kinship</c> writes it. The result is −1 for any other sample.</summary>
    private int SampleOf(string name) => _sampleOfName.TryGetValue(name, out int sample) ? sample
        : _sampleOfName.GetValueOrDefault(Escape().Replace(name, code => Encoding.ASCII.GetString(Convert.FromHexString(code.Groups[1].Value))), -1);

    private void Take(TableRow row)
    {
        if (_header is null)
        {
            _header = row;
            return;
        }

        _columnOfSample ??= FindColumns(_header, row);
        if (SampleOf(row[0]) is not (>= 0 and int sample))
        {
            return;
        }

        if (_isRead[sample])
        {
            throw new LineFaultException($"{Wording.Quote(row[0])} has a second row. Keep only one.", row.Line);
        }

        for (int other = 0; other < _names.Length; other++)
        {
            string cell = row[_columnOfSample[other]];
            if (!double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            {
                throw new LineFaultException($"the cell under {Wording.Quote(_names[other])} is {Wording.Quote(cell)}. Give a number for every pair.",
                    row.Line);
            }

            ref double entry = ref _kinship[sample, other];
            entry = !_isRead[other] || Math.Abs(entry - value) <= Asymmetry * Math.Abs(_kinship[other, other]) ? value : throw new LineFaultException(
                $"the cell under {Wording.Quote(_names[other])} differs from its mirror image. Give a symmetric table, with both halves.", row.Line);
        }

        _isRead[sample] = true;
    }

    /// <summary>R leaves out the corner above the names, so its first row is one cell short.</summary>
    private int[] FindColumns(TableRow header, TableRow firstRow)
    {
        int shift = firstRow.Width == header.Width + 1 ? 1 : 0;
        int[] columns = new int[_names.Length];
        for (int cell = 1 - shift; cell < header.Width; cell++)
        {
            if (SampleOf(header[cell]) is >= 0 and int sample)
            {
                columns[sample] = columns[sample] == 0 ? cell + shift
                    : throw new LineFaultException($"{Wording.Quote(header[cell])} has a second column. Keep only one.", header.Line);
            }
        }

        return _names.Where((_, sample) => columns[sample] == 0).ToArray() is [_, ..] missing
            ? throw new LineFaultException(Lacks("column", missing), header.Line)
            : columns;
    }
}
