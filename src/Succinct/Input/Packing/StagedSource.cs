using System.Text;
using Succinct.Text;

namespace Succinct.Input.Packing;

/// <summary>The files of one named document, or files whose records are the documents, once they are read.</summary>
internal sealed record StagedSource(string? Name, int Database, StagedFile[] Files)
{
    public TextShape Shape
    {
        get
        {
            var shape = TextShape.Sum(Files.Select(file => file.Shape));
            return Name is null ? shape : shape with { Documents = 1, NameBytes = shape.NameBytes + Encoding.UTF8.GetByteCount(Name) + sizeof(long) };
        }
    }
}
