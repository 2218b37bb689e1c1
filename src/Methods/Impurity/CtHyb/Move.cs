namespace Gf.Typed.Impurity;

/// <summary>The kinds of step of a Markov chain.</summary>
public enum Move
{
    /// <summary>A creator and an annihilator with their hybridisation line are added.</summary>
    Insert,

    /// <summary>Such a pair is taken out.</summary>
    Remove,

    /// <summary>Two pairs are added at once.</summary>
    InsertTwo,

    /// <summary>Two pairs are taken out at once.</summary>
    RemoveTwo,

    /// <summary>One operator gets another time, and perhaps another orbital.</summary>
    Shift,

    /// <summary>Operators without a line are added.</summary>
    InsertWorm,

    /// <summary>Operators without a line are taken out.</summary>
    RemoveWorm,

    /// <summary>Flavours are exchanged between two times, which turns a local moment over for that long.</summary>
    Exchange,

    /// <summary>Flavours are exchanged in the whole diagram.</summary>
    Global,
}
