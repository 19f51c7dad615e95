using System.Text;
using Succinct.Basics;
using Succinct.Mining;

namespace Succinct;

/// <summary>A string that occurs at least twice and is not always followed by the same letter: a node of the suffix tree.</summary>
public class BranchingSubstring
{
    private readonly Match _match;
    private readonly Lifetime _lifetime;

    internal BranchingSubstring(Match match, Lifetime lifetime) => (_match, _lifetime) = (match, lifetime);

    /// <inheritdoc cref="Pattern.Length"/>
    public int Length => _match.Length;

    /// <summary>Its occurrences on every indexed strand.</summary>
    public long Occurrences => _match.Locus.Occurrences;

    /// <inheritdoc cref="Pattern.ToBytes"/>
    public byte[] ToBytes()
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        return _match.ToBytes();
    }

    /// <inheritdoc cref="Pattern.ToString"/>
    public override string ToString() => Encoding.UTF8.GetString(ToBytes());
}

/// <summary>A branching substring with a value folded over its occurrences.</summary>
/// <typeparam name="T">The value's type.</typeparam>
public sealed class BranchingSubstring<T> : BranchingSubstring
{
    internal BranchingSubstring(Match match, Lifetime lifetime, T value)
        : base(match, lifetime) => Value = value;

    /// <summary>The values of all its occurrences, combined.</summary>
    public T Value { get; }
}
