using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Lists a string's occurrences in a parsed text. It is not thread-safe.</summary>
/// <remarks>
/// A string's head runs through its first trigger, or is all of it, and so lies within one phrase. Backward search in the
/// dictionary finds the phrases that hold the head. Each use of such a phrase is an occurrence if the rest of the string
/// follows it.
/// </remarks>
internal sealed class PhraseOccurrences(PhraseSearch index) : IOccurrenceReader
{
    private const int Capacity = 1024;

    private readonly ParsedText _text = index.Parse;
    private readonly PhraseDictionary _dictionary = index.Parse.Dictionary;
    private readonly IOccurrenceReader _heads = index.Dictionary.OpenOccurrences();
    private readonly ParsePlace[] _places = new ParsePlace[Capacity];
    private readonly long[] _entries = new long[Capacity];
    private readonly long[] _positions = new long[Capacity];
    private readonly int[] _documents = new int[Capacity];
    private readonly Queue<(int Copy, int Offset)> _phrases = new();

    // The phrases that were found to spell the string after its head, so that most entries need only their numbers compared.
    private readonly List<int> _spelling = [];
    private Locus? _unsearched;
    private byte[] _codes = [];
    private int _headLength;
    private bool _endsWithTrigger;
    private (int Copy, int Offset) _phrase;
    private PhraseUses.Cursor _uses;

    public void MoveTo(ReadOnlySpan<Locus> upcoming) => _unsearched = upcoming[0];

    /// <summary>Counts the occurrences of a pattern, and finds one.</summary>
    public Locus Find(byte[] codes)
    {
        Search(codes);
        long occurrences = 0;
        ParsePlace first = default;
        while (_headLength == codes.Length && NextPhrase())
        {
            first = new ParsePlace(_text.AnyEntryOf(_phrase.Copy), _phrase.Offset);
            occurrences += _dictionary.RecordOf(_phrase.Copy).Uses;
        }

        for (int count; _headLength < codes.Length && (count = FillPlaces()) > 0; occurrences += count)
        {
            first = _places[0];
        }

        return new Locus(occurrences == 0 ? Locus.Unknown : _text.PositionOf(first), codes.Length, Locus.Unknown, occurrences);
    }

    public bool Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents)
    {
        ReadDocuments(out documents);
        for (int i = 0; i < documents.Length; i++)
        {
            _positions[i] = _text.PositionOf(_places[i]);
        }

        positions = _positions.AsSpan(0, documents.Length);
        return !documents.IsEmpty;
    }

    public bool ReadDocuments(out ReadOnlySpan<int> documents)
    {
        if (_unsearched is { } locus)
        {
            byte[] codes = new byte[locus.Occurrences == 0 ? 0 : locus.Length];
            _text.Copy(locus.Position, codes, [0, 1, 2, 3]);
            Search(codes);
        }

        int count = FillPlaces();
        for (int i = 0; i < count; i++)
        {
            _documents[i] = _text.EntrySegments.DocumentAt(_places[i].Entry);
        }

        documents = _documents.AsSpan(0, count);
        return count > 0;
    }

    public void Dispose() => _heads.Dispose();

    private void Search(byte[] codes)
    {
        int triggerEnd = _dictionary.Triggers.FirstEnd(codes);
        (_codes, _headLength, _uses, _unsearched) = (codes, triggerEnd > 0 ? triggerEnd : codes.Length, default, null);
        _spelling.Clear();
        _phrases.Clear();
        var head = new Locus[1];
        index.Dictionary.Find([_headLength == codes.Length ? codes : codes[.._headLength]], head);
        _heads.MoveTo(head);
        _endsWithTrigger = triggerEnd > 0;
    }

    private bool NextPhrase()
    {
        while (_phrases.Count == 0 && _heads.Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> segments))
        {
            for (int i = 0; i < positions.Length; i++)
            {
                int copy = _dictionary.CopyAt(positions[i], segments[i]), offset = (int)(positions[i] - _dictionary.StartOf(copy));
                if (OwnsHeadAt(copy, offset))
                {
                    _phrases.Enqueue((copy, offset));
                }
            }
        }

        return _phrases.TryDequeue(out _phrase);
    }

    /// <summary>
    /// Two phrases share the trigger between them. A head that ends with the trigger counts in the first of the two, and a
    /// shorter one that starts within the trigger counts in the second.
    /// </summary>
    private bool OwnsHeadAt(int copy, int offset)
    {
        int remaining = _dictionary.LengthOf(copy) - offset;
        return _endsWithTrigger
            ? remaining == _headLength && !_dictionary.IsLast(copy)
            : remaining > _dictionary.Triggers.Length || _dictionary.IsLast(copy);
    }

    private int FillPlaces()
    {
        int count = 0;
        while (count < Capacity && (_uses.NextPlace < _uses.EndPlace || NextUses()))
        {
            Span<long> entries = _entries.AsSpan(0, index.Uses.Read(ref _uses, _entries.AsSpan(0, Capacity - count)));
            foreach (long entry in _headLength < _codes.Length ? entries : [])
            {
                _text.PrefetchEntry(entry + 1);
            }

            foreach (long entry in entries)
            {
                if (RestFollows(entry))
                {
                    _places[count++] = new ParsePlace(entry, _phrase.Offset);
                }
            }
        }

        return count;
    }

    private bool NextUses()
    {
        _uses = NextPhrase() ? index.Uses.Of(_phrase.Copy) : default;
        return _uses.NextPlace < _uses.EndPlace;
    }

    private bool RestFollows(long entry)
    {
        int overlap = _dictionary.Triggers.Length;
        for (int done = _headLength, step = 0; done < _codes.Length; step++)
        {
            int phrase = _text.VerifiedPhraseAt(++entry), count = Math.Min(_codes.Length - done, _dictionary.LengthOf(phrase) - overlap);
            if (step == _spelling.Count || _spelling[step] != phrase)
            {
                bool endsTooSoon = _dictionary.IsLast(phrase) && done + count < _codes.Length;
                if (endsTooSoon || !Spells(phrase, _codes.AsSpan(done, count)))
                {
                    return false;
                }

                _spelling.RemoveRange(step, _spelling.Count - step);
                _spelling.Add(phrase);
            }

            done += count;
        }

        return true;
    }

    /// <summary>Whether a phrase goes on with some codes after its first trigger.</summary>
    private bool Spells(int phrase, ReadOnlySpan<byte> codes)
    {
        _dictionary.Verify(phrase);
        long position = _dictionary.StartOf(phrase) + _dictionary.Triggers.Length;
        foreach (byte code in codes)
        {
            if (_dictionary.Text.CodeAt(position++) != code)
            {
                return false;
            }
        }

        return true;
    }
}
