using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>For each element a line such as <c>H 0</c>, shells that start like <c>S 3 1.00</c>, and four stars. Core potentials follow without stars.</summary>
internal static class Gaussian94Basis
{
    public static bool IsEnd(ChemistryLine line) => line.Words[0].StartsWith("****", StringComparison.Ordinal);

    public static bool IsHead(ChemistryLine line) =>
        line.Words is [_, .., "0"] && line.Words[..^1].All(word => word.TrimStart('-').All(char.IsLetter) && word.Length <= 3);

    public static void Read(ChemistryLine[] lines, BasisContent content)
    {
        for (int at = 0; at < lines.Length;)
        {
            ChemistryLine head = lines[at++];
            bool isTitle = at < lines.Length && IsEnd(lines[at]) && head.Words.Length > 4;
            if (head.StartsWith("cartesian"))
                content.Cartesian = head;
            else if (!IsEnd(head) && !isTitle && !head.StartsWith("spherical"))
            {
                Element[] elements = IsHead(head)
                    ? [.. head.Words[..^1].Select(word => BasisContent.ElementOf(head, word.TrimStart('-')))]
                    : throw head.Problem("an element is expected here, as in 'H 0'");
                int end = Array.FindIndex(lines, at, line => IsEnd(line) || IsHead(line));
                ChemistryLine[] body = lines[at..(at = end < 0 ? lines.Length : end)];
                if (body is [{ Words: [{ Length: > 3 } title, _, _] }, ..] && Cells.Number(title) is null)
                    content.ValenceOnly.AddRange(elements);
                else if (end < 0 || !IsEnd(lines[end]))
                    throw head.Problem("the shells of this element do not end with ****, so some may be missing");
                else
                    Array.ForEach(elements, element => AddShells(element, body, content));
            }
        }
    }

    private static void AddShells(Element element, ChemistryLine[] body, BasisContent content)
    {
        for (int at = 0; at < body.Length;)
        {
            ChemistryLine head = body[at++];
            if (head.Words.Length < 2 || Cells.Number(head.Words[0]) is not null)
                throw head.Problem("a shell is expected here, as in 'S 3 1.00'");
            ChemistryLine[] rows = [.. body[at..].TakeWhile(row => !char.IsLetter(row.Words[0].FirstOrDefault()))];
            if (rows.Length != head.Real(1))
                throw head.Problem($"{head.Words[1]} primitives are announced, but {rows.Length} follow");
            content.Add(element, head, head.Words[0], rows, head.Words.Length > 2 && head.Real(2) != 0 ? head.Real(2) : 1);
            at += rows.Length;
        }
    }
}
