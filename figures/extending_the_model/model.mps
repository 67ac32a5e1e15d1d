NAME        
ROWS
 N  Obj     
 E  one_O1_Extra_fuel_pump_0
 E  one_O1_Drilling_attachment_1
 E  one_O1_Rock_driller_2
 E  one_O1_Track_3
 E  one_O1_Tank_4
 E  one_O1_Air_conditioner_5
 E  one_O1_Engine_6
 L  rule_O1_HL600_7
 L  rule_O1_HL700_8
 L  rule_O1_USA_9
 L  rule_O1_HP_10
 L  rule_O1_HP_11
 E  one_O2_Extra_fuel_pump_12
 E  one_O2_Drilling_attachment_13
 E  one_O2_Rock_driller_14
 E  one_O2_Track_15
 E  one_O2_Tank_16
 E  one_O2_Air_conditioner_17
 E  one_O2_Engine_18
 L  rule_O2_HL600_19
 L  rule_O2_HL700_20
 L  rule_O2_USA_21
 L  rule_O2_HP_22
 L  rule_O2_HP_23
 E  one_O3_Extra_fuel_pump_24
 E  one_O3_Drilling_attachment_25
 E  one_O3_Rock_driller_26
 E  one_O3_Track_27
 E  one_O3_Tank_28
 E  one_O3_Air_conditioner_29
 E  one_O3_Engine_30
 L  rule_O3_HL600_31
 L  rule_O3_HL700_32
 L  rule_O3_USA_33
 L  rule_O3_HP_34
 L  rule_O3_HP_35
 E  require_O1_36
 E  forbid_O1_37
 E  require_O2_38
 E  require_O2_39
 E  buy_Extra_fuel_pump_HP_40
 E  buy_Extra_fuel_pump_NP_41
 E  buy_Drilling_attachment_LDA_42
 E  buy_Drilling_attachment_HDA_43
 E  buy_Rock_driller_HL500_44
 E  buy_Rock_driller_HL600_45
 E  buy_Rock_driller_HL700_46
 E  buy_Track_N_47
 E  buy_Track_T_48
 E  buy_Tank_USA_49
 E  buy_Tank_AUS_50
 E  buy_Tank_EURO_51
 E  buy_Air_conditioner_AC5_52
 E  buy_Air_conditioner_AC6_53
 E  buy_Engine_S_54
 E  buy_Engine_W_55
 E  buy_Engine_R_56
 L  cap_57  
 L  used_HP_S1_58
 L  minimum_HP_59
 L  used_HP_S2_60
 L  minimum_HP_61
 L  used_NP_S1_62
 L  minimum_NP_63
 L  used_NP_S2_64
 L  minimum_NP_65
 L  used_LDA_S1_66
 L  minimum_LDA_67
 L  used_LDA_S2_68
 L  minimum_LDA_69
 L  used_HDA_S1_70
 L  minimum_HDA_71
 L  used_HDA_S2_72
 L  minimum_HDA_73
 L  used_HL500_S1_74
 L  minimum_HL500_75
 L  used_HL500_S2_76
 L  minimum_HL500_77
 L  used_HL600_S1_78
 L  minimum_HL600_79
 L  used_HL600_S2_80
 L  minimum_HL600_81
 L  used_HL700_S1_82
 L  minimum_HL700_83
 L  used_HL700_S2_84
 L  minimum_HL700_85
 L  used_N_S1_86
 L  minimum_N_87
 L  used_N_S2_88
 L  minimum_N_89
 L  used_T_S1_90
 L  minimum_T_91
 L  used_T_S2_92
 L  minimum_T_93
 L  used_USA_S1_94
 L  minimum_USA_95
 L  used_USA_S2_96
 L  minimum_USA_97
 L  used_AUS_S1_98
 L  minimum_AUS_99
 L  used_AUS_S2_100
 L  minimum_AUS_101
 L  used_EURO_S1_102
 L  minimum_EURO_103
 L  used_EURO_S2_104
 L  minimum_EURO_105
 L  used_AC5_S1_106
 L  minimum_AC5_107
 L  used_AC5_S2_108
 L  minimum_AC5_109
 L  used_AC6_S1_110
 L  minimum_AC6_111
 L  used_AC6_S2_112
 L  minimum_AC6_113
 L  used_S_S1_114
 L  minimum_S_115
 L  used_S_S2_116
 L  minimum_S_117
 L  used_W_S1_118
 L  minimum_W_119
 L  used_W_S2_120
 L  minimum_W_121
 L  used_R_S1_122
 L  minimum_R_123
 L  used_R_S2_124
 L  minimum_R_125
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    x_0_O1_Extra_fuel_pump_HP  Obj       7.5
    x_0_O1_Extra_fuel_pump_HP  one_O1_Extra_fuel_pump_0  1
    x_0_O1_Extra_fuel_pump_HP  rule_O1_HP_10  1
    x_0_O1_Extra_fuel_pump_HP  rule_O1_HP_11  1
    x_0_O1_Extra_fuel_pump_HP  require_O1_36  1
    x_0_O1_Extra_fuel_pump_HP  buy_Extra_fuel_pump_HP_40  100
    x_0_O1_Extra_fuel_pump_HP  cap_57    1050
    x_1_O1_Extra_fuel_pump_NP  Obj       3.1999999999999993
    x_1_O1_Extra_fuel_pump_NP  one_O1_Extra_fuel_pump_0  1
    x_1_O1_Extra_fuel_pump_NP  buy_Extra_fuel_pump_NP_41  100
    x_1_O1_Extra_fuel_pump_NP  cap_57    1050
    x_2_O1_Drilling_attachment_LDA  Obj       8.1999999999999993
    x_2_O1_Drilling_attachment_LDA  one_O1_Drilling_attachment_1  1
    x_2_O1_Drilling_attachment_LDA  buy_Drilling_attachment_LDA_42  100
    x_2_O1_Drilling_attachment_LDA  cap_57    1460
    x_3_O1_Drilling_attachment_HDA  Obj       8.3000000000000007
    x_3_O1_Drilling_attachment_HDA  one_O1_Drilling_attachment_1  1
    x_3_O1_Drilling_attachment_HDA  rule_O1_HP_10  1
    x_3_O1_Drilling_attachment_HDA  buy_Drilling_attachment_HDA_43  100
    x_3_O1_Drilling_attachment_HDA  cap_57    1460
    x_4_O1_Rock_driller_HL500  Obj       1.3000000000000007
    x_4_O1_Rock_driller_HL500  one_O1_Rock_driller_2  1
    x_4_O1_Rock_driller_HL500  forbid_O1_37  1
    x_4_O1_Rock_driller_HL500  buy_Rock_driller_HL500_44  100
    x_4_O1_Rock_driller_HL500  cap_57    1800
    x_5_O1_Rock_driller_HL600  Obj       10.299999999999997
    x_5_O1_Rock_driller_HL600  one_O1_Rock_driller_2  1
    x_5_O1_Rock_driller_HL600  rule_O1_HL600_7  1
    x_5_O1_Rock_driller_HL600  buy_Rock_driller_HL600_45  100
    x_5_O1_Rock_driller_HL600  cap_57    1800
    x_6_O1_Rock_driller_HL700  Obj       10.899999999999999
    x_6_O1_Rock_driller_HL700  one_O1_Rock_driller_2  1
    x_6_O1_Rock_driller_HL700  rule_O1_HL700_8  1
    x_6_O1_Rock_driller_HL700  buy_Rock_driller_HL700_46  100
    x_6_O1_Rock_driller_HL700  cap_57    1800
    x_7_O1_Track_N  Obj       16.600000000000001
    x_7_O1_Track_N  one_O1_Track_3  1
    x_7_O1_Track_N  rule_O1_HP_11  1
    x_7_O1_Track_N  buy_Track_N_47  200
    x_7_O1_Track_N  cap_57    3320.0000000000005
    x_8_O1_Track_T  Obj       24.600000000000009
    x_8_O1_Track_T  one_O1_Track_3  1
    x_8_O1_Track_T  rule_O1_HL700_8  -1
    x_8_O1_Track_T  buy_Track_T_48  200
    x_8_O1_Track_T  cap_57    3320.0000000000005
    x_9_O1_Tank_USA  Obj       3
    x_9_O1_Tank_USA  one_O1_Tank_4  1
    x_9_O1_Tank_USA  rule_O1_HL600_7  -1
    x_9_O1_Tank_USA  rule_O1_USA_9  1
    x_9_O1_Tank_USA  buy_Tank_USA_49  100
    x_9_O1_Tank_USA  cap_57    1360
    x_10_O1_Tank_AUS  Obj       0.59999999999999432
    x_10_O1_Tank_AUS  one_O1_Tank_4  1
    x_10_O1_Tank_AUS  buy_Tank_AUS_50  100
    x_10_O1_Tank_AUS  cap_57    1360
    x_11_O1_Tank_EURO  Obj       0.70000000000000284
    x_11_O1_Tank_EURO  one_O1_Tank_4  1
    x_11_O1_Tank_EURO  buy_Tank_EURO_51  100
    x_11_O1_Tank_EURO  cap_57    1360
    x_12_O1_Air_conditioner_AC5  Obj       1.7999999999999972
    x_12_O1_Air_conditioner_AC5  one_O1_Air_conditioner_5  1
    x_12_O1_Air_conditioner_AC5  buy_Air_conditioner_AC5_52  100
    x_12_O1_Air_conditioner_AC5  cap_57    990
    x_13_O1_Air_conditioner_AC6  Obj       2.7000000000000028
    x_13_O1_Air_conditioner_AC6  one_O1_Air_conditioner_5  1
    x_13_O1_Air_conditioner_AC6  buy_Air_conditioner_AC6_53  100
    x_13_O1_Air_conditioner_AC6  cap_57    990
    x_14_O1_Engine_S  Obj       4.0999999999999943
    x_14_O1_Engine_S  one_O1_Engine_6  1
    x_14_O1_Engine_S  buy_Engine_S_54  100
    x_14_O1_Engine_S  cap_57    1280
    x_15_O1_Engine_W  Obj       7.0999999999999943
    x_15_O1_Engine_W  one_O1_Engine_6  1
    x_15_O1_Engine_W  rule_O1_USA_9  -1
    x_15_O1_Engine_W  buy_Engine_W_55  100
    x_15_O1_Engine_W  cap_57    1280
    x_16_O1_Engine_R  Obj       1.7999999999999972
    x_16_O1_Engine_R  one_O1_Engine_6  1
    x_16_O1_Engine_R  buy_Engine_R_56  100
    x_16_O1_Engine_R  cap_57    1280
    x_17_O2_Extra_fuel_pump_HP  Obj       7.5
    x_17_O2_Extra_fuel_pump_HP  one_O2_Extra_fuel_pump_12  1
    x_17_O2_Extra_fuel_pump_HP  rule_O2_HP_22  1
    x_17_O2_Extra_fuel_pump_HP  rule_O2_HP_23  1
    x_17_O2_Extra_fuel_pump_HP  buy_Extra_fuel_pump_HP_40  100
    x_17_O2_Extra_fuel_pump_HP  cap_57    1050
    x_18_O2_Extra_fuel_pump_NP  Obj       3.2000000000000028
    x_18_O2_Extra_fuel_pump_NP  one_O2_Extra_fuel_pump_12  1
    x_18_O2_Extra_fuel_pump_NP  buy_Extra_fuel_pump_NP_41  100
    x_18_O2_Extra_fuel_pump_NP  cap_57    1050
    x_19_O2_Drilling_attachment_LDA  Obj       8.2000000000000028
    x_19_O2_Drilling_attachment_LDA  one_O2_Drilling_attachment_13  1
    x_19_O2_Drilling_attachment_LDA  buy_Drilling_attachment_LDA_42  100
    x_19_O2_Drilling_attachment_LDA  cap_57    1460
    x_20_O2_Drilling_attachment_HDA  Obj       8.3000000000000114
    x_20_O2_Drilling_attachment_HDA  one_O2_Drilling_attachment_13  1
    x_20_O2_Drilling_attachment_HDA  rule_O2_HP_22  1
    x_20_O2_Drilling_attachment_HDA  buy_Drilling_attachment_HDA_43  100
    x_20_O2_Drilling_attachment_HDA  cap_57    1460
    x_21_O2_Rock_driller_HL500  Obj       1.3000000000000114
    x_21_O2_Rock_driller_HL500  one_O2_Rock_driller_14  1
    x_21_O2_Rock_driller_HL500  buy_Rock_driller_HL500_44  100
    x_21_O2_Rock_driller_HL500  cap_57    1800
    x_22_O2_Rock_driller_HL600  Obj       10.300000000000011
    x_22_O2_Rock_driller_HL600  one_O2_Rock_driller_14  1
    x_22_O2_Rock_driller_HL600  rule_O2_HL600_19  1
    x_22_O2_Rock_driller_HL600  buy_Rock_driller_HL600_45  100
    x_22_O2_Rock_driller_HL600  cap_57    1800
    x_23_O2_Rock_driller_HL700  Obj       10.900000000000006
    x_23_O2_Rock_driller_HL700  one_O2_Rock_driller_14  1
    x_23_O2_Rock_driller_HL700  rule_O2_HL700_20  1
    x_23_O2_Rock_driller_HL700  buy_Rock_driller_HL700_46  100
    x_23_O2_Rock_driller_HL700  cap_57    1800
    x_24_O2_Track_N  Obj       16.599999999999994
    x_24_O2_Track_N  one_O2_Track_15  1
    x_24_O2_Track_N  rule_O2_HP_23  1
    x_24_O2_Track_N  buy_Track_N_47  200
    x_24_O2_Track_N  cap_57    3320.0000000000005
    x_25_O2_Track_T  Obj       24.599999999999994
    x_25_O2_Track_T  one_O2_Track_15  1
    x_25_O2_Track_T  rule_O2_HL700_20  -1
    x_25_O2_Track_T  buy_Track_T_48  200
    x_25_O2_Track_T  cap_57    3320.0000000000005
    x_26_O2_Tank_USA  Obj       3
    x_26_O2_Tank_USA  one_O2_Tank_16  1
    x_26_O2_Tank_USA  rule_O2_HL600_19  -1
    x_26_O2_Tank_USA  rule_O2_USA_21  1
    x_26_O2_Tank_USA  buy_Tank_USA_49  100
    x_26_O2_Tank_USA  cap_57    1360
    x_27_O2_Tank_AUS  Obj       0.59999999999999432
    x_27_O2_Tank_AUS  one_O2_Tank_16  1
    x_27_O2_Tank_AUS  buy_Tank_AUS_50  100
    x_27_O2_Tank_AUS  cap_57    1360
    x_28_O2_Tank_EURO  Obj       0.69999999999998863
    x_28_O2_Tank_EURO  one_O2_Tank_16  1
    x_28_O2_Tank_EURO  require_O2_38  1
    x_28_O2_Tank_EURO  buy_Tank_EURO_51  100
    x_28_O2_Tank_EURO  cap_57    1360
    x_29_O2_Air_conditioner_AC5  Obj       1.8000000000000114
    x_29_O2_Air_conditioner_AC5  one_O2_Air_conditioner_17  1
    x_29_O2_Air_conditioner_AC5  buy_Air_conditioner_AC5_52  100
    x_29_O2_Air_conditioner_AC5  cap_57    990
    x_30_O2_Air_conditioner_AC6  Obj       2.6999999999999886
    x_30_O2_Air_conditioner_AC6  one_O2_Air_conditioner_17  1
    x_30_O2_Air_conditioner_AC6  buy_Air_conditioner_AC6_53  100
    x_30_O2_Air_conditioner_AC6  cap_57    990
    x_31_O2_Engine_S  Obj       4.0999999999999943
    x_31_O2_Engine_S  one_O2_Engine_18  1
    x_31_O2_Engine_S  buy_Engine_S_54  100
    x_31_O2_Engine_S  cap_57    1280
    x_32_O2_Engine_W  Obj       7.0999999999999943
    x_32_O2_Engine_W  one_O2_Engine_18  1
    x_32_O2_Engine_W  rule_O2_USA_21  -1
    x_32_O2_Engine_W  require_O2_39  1
    x_32_O2_Engine_W  buy_Engine_W_55  100
    x_32_O2_Engine_W  cap_57    1280
    x_33_O2_Engine_R  Obj       1.8000000000000114
    x_33_O2_Engine_R  one_O2_Engine_18  1
    x_33_O2_Engine_R  buy_Engine_R_56  100
    x_33_O2_Engine_R  cap_57    1280
    x_34_O3_Extra_fuel_pump_HP  Obj       7.5
    x_34_O3_Extra_fuel_pump_HP  one_O3_Extra_fuel_pump_24  1
    x_34_O3_Extra_fuel_pump_HP  rule_O3_HP_34  1
    x_34_O3_Extra_fuel_pump_HP  rule_O3_HP_35  1
    x_34_O3_Extra_fuel_pump_HP  buy_Extra_fuel_pump_HP_40  100
    x_34_O3_Extra_fuel_pump_HP  cap_57    1050
    x_35_O3_Extra_fuel_pump_NP  Obj       3.1999999999999886
    x_35_O3_Extra_fuel_pump_NP  one_O3_Extra_fuel_pump_24  1
    x_35_O3_Extra_fuel_pump_NP  buy_Extra_fuel_pump_NP_41  100
    x_35_O3_Extra_fuel_pump_NP  cap_57    1050
    x_36_O3_Drilling_attachment_LDA  Obj       8.1999999999999886
    x_36_O3_Drilling_attachment_LDA  one_O3_Drilling_attachment_25  1
    x_36_O3_Drilling_attachment_LDA  buy_Drilling_attachment_LDA_42  100
    x_36_O3_Drilling_attachment_LDA  cap_57    1460
    x_37_O3_Drilling_attachment_HDA  Obj       8.3000000000000114
    x_37_O3_Drilling_attachment_HDA  one_O3_Drilling_attachment_25  1
    x_37_O3_Drilling_attachment_HDA  rule_O3_HP_34  1
    x_37_O3_Drilling_attachment_HDA  buy_Drilling_attachment_HDA_43  100
    x_37_O3_Drilling_attachment_HDA  cap_57    1460
    x_38_O3_Rock_driller_HL500  Obj       1.3000000000000114
    x_38_O3_Rock_driller_HL500  one_O3_Rock_driller_26  1
    x_38_O3_Rock_driller_HL500  buy_Rock_driller_HL500_44  100
    x_38_O3_Rock_driller_HL500  cap_57    1800
    x_39_O3_Rock_driller_HL600  Obj       10.299999999999983
    x_39_O3_Rock_driller_HL600  one_O3_Rock_driller_26  1
    x_39_O3_Rock_driller_HL600  rule_O3_HL600_31  1
    x_39_O3_Rock_driller_HL600  buy_Rock_driller_HL600_45  100
    x_39_O3_Rock_driller_HL600  cap_57    1800
    x_40_O3_Rock_driller_HL700  Obj       10.899999999999977
    x_40_O3_Rock_driller_HL700  one_O3_Rock_driller_26  1
    x_40_O3_Rock_driller_HL700  rule_O3_HL700_32  1
    x_40_O3_Rock_driller_HL700  buy_Rock_driller_HL700_46  100
    x_40_O3_Rock_driller_HL700  cap_57    1800
    x_41_O3_Track_N  Obj       16.600000000000023
    x_41_O3_Track_N  one_O3_Track_27  1
    x_41_O3_Track_N  rule_O3_HP_35  1
    x_41_O3_Track_N  buy_Track_N_47  200
    x_41_O3_Track_N  cap_57    3320.0000000000005
    x_42_O3_Track_T  Obj       24.600000000000023
    x_42_O3_Track_T  one_O3_Track_27  1
    x_42_O3_Track_T  rule_O3_HL700_32  -1
    x_42_O3_Track_T  buy_Track_T_48  200
    x_42_O3_Track_T  cap_57    3320.0000000000005
    x_43_O3_Tank_USA  Obj       3
    x_43_O3_Tank_USA  one_O3_Tank_28  1
    x_43_O3_Tank_USA  rule_O3_HL600_31  -1
    x_43_O3_Tank_USA  rule_O3_USA_33  1
    x_43_O3_Tank_USA  buy_Tank_USA_49  100
    x_43_O3_Tank_USA  cap_57    1360
    x_44_O3_Tank_AUS  Obj       0.60000000000002274
    x_44_O3_Tank_AUS  one_O3_Tank_28  1
    x_44_O3_Tank_AUS  buy_Tank_AUS_50  100
    x_44_O3_Tank_AUS  cap_57    1360
    x_45_O3_Tank_EURO  Obj       0.69999999999998863
    x_45_O3_Tank_EURO  one_O3_Tank_28  1
    x_45_O3_Tank_EURO  buy_Tank_EURO_51  100
    x_45_O3_Tank_EURO  cap_57    1360
    x_46_O3_Air_conditioner_AC5  Obj       1.8000000000000114
    x_46_O3_Air_conditioner_AC5  one_O3_Air_conditioner_29  1
    x_46_O3_Air_conditioner_AC5  buy_Air_conditioner_AC5_52  100
    x_46_O3_Air_conditioner_AC5  cap_57    990
    x_47_O3_Air_conditioner_AC6  Obj       2.6999999999999886
    x_47_O3_Air_conditioner_AC6  one_O3_Air_conditioner_29  1
    x_47_O3_Air_conditioner_AC6  buy_Air_conditioner_AC6_53  100
    x_47_O3_Air_conditioner_AC6  cap_57    990
    x_48_O3_Engine_S  Obj       4.1000000000000227
    x_48_O3_Engine_S  one_O3_Engine_30  1
    x_48_O3_Engine_S  buy_Engine_S_54  100
    x_48_O3_Engine_S  cap_57    1280
    x_49_O3_Engine_W  Obj       7.1000000000000227
    x_49_O3_Engine_W  one_O3_Engine_30  1
    x_49_O3_Engine_W  rule_O3_USA_33  -1
    x_49_O3_Engine_W  buy_Engine_W_55  100
    x_49_O3_Engine_W  cap_57    1280
    x_50_O3_Engine_R  Obj       1.8000000000000114
    x_50_O3_Engine_R  one_O3_Engine_30  1
    x_50_O3_Engine_R  buy_Engine_R_56  100
    x_50_O3_Engine_R  cap_57    1280
    y_0_HP_S1  Obj       139.59999999999997
    y_0_HP_S1  buy_Extra_fuel_pump_HP_40  -1
    y_0_HP_S1  cap_57    17.399999999999999
    y_0_HP_S1  used_HP_S1_58  1
    y_0_HP_S1  minimum_HP_59  -1
    y_1_HP_S2  Obj       120.79999999999995
    y_1_HP_S2  buy_Extra_fuel_pump_HP_40  -1
    y_1_HP_S2  cap_57    18
    y_1_HP_S2  used_HP_S2_60  1
    y_1_HP_S2  minimum_HP_61  -1
    y_2_NP_S1  Obj       51.200000000000045
    y_2_NP_S1  buy_Extra_fuel_pump_NP_41  -1
    y_2_NP_S1  cap_57    25.199999999999999
    y_2_NP_S1  used_NP_S1_62  1
    y_2_NP_S1  minimum_NP_63  -1
    y_3_NP_S2  Obj       22.5
    y_3_NP_S2  buy_Extra_fuel_pump_NP_41  -1
    y_3_NP_S2  cap_57    39
    y_3_NP_S2  used_NP_S2_64  1
    y_3_NP_S2  minimum_NP_65  -1
    y_4_LDA_S1  Obj       131.39999999999998
    y_4_LDA_S1  buy_Drilling_attachment_LDA_42  -1
    y_4_LDA_S1  cap_57    46.200000000000003
    y_4_LDA_S1  used_LDA_S1_66  1
    y_4_LDA_S1  minimum_LDA_67  -1
    y_5_LDA_S2  Obj       45.399999999999977
    y_5_LDA_S2  buy_Drilling_attachment_LDA_42  -1
    y_5_LDA_S2  cap_57    51
    y_5_LDA_S2  used_LDA_S2_68  1
    y_5_LDA_S2  minimum_LDA_69  -1
    y_6_HDA_S1  Obj       144.60000000000002
    y_6_HDA_S1  buy_Drilling_attachment_HDA_43  -1
    y_6_HDA_S1  cap_57    28.199999999999999
    y_6_HDA_S1  used_HDA_S1_70  1
    y_6_HDA_S1  minimum_HDA_71  -1
    y_7_HDA_S2  Obj       91.399999999999977
    y_7_HDA_S2  buy_Drilling_attachment_HDA_43  -1
    y_7_HDA_S2  cap_57    33.600000000000001
    y_7_HDA_S2  used_HDA_S2_72  1
    y_7_HDA_S2  minimum_HDA_73  -1
    y_8_HL500_S1  Obj       144
    y_8_HL500_S1  buy_Rock_driller_HL500_44  -1
    y_8_HL500_S1  cap_57    6.5999999999999996
    y_8_HL500_S1  used_HL500_S1_74  1
    y_8_HL500_S1  minimum_HL500_75  -1
    y_9_HL500_S2  Obj       110.79999999999995
    y_9_HL500_S2  buy_Rock_driller_HL500_44  -1
    y_9_HL500_S2  cap_57    21
    y_9_HL500_S2  used_HL500_S2_76  1
    y_9_HL500_S2  minimum_HL500_77  -1
    y_10_HL600_S1  Obj       129.59999999999991
    y_10_HL600_S1  buy_Rock_driller_HL600_45  -1
    y_10_HL600_S1  cap_57    10.800000000000001
    y_10_HL600_S1  used_HL600_S1_78  1
    y_10_HL600_S1  minimum_HL600_79  -1
    y_11_HL600_S2  Obj       73.900000000000091
    y_11_HL600_S2  buy_Rock_driller_HL600_45  -1
    y_11_HL600_S2  cap_57    27
    y_11_HL600_S2  used_HL600_S2_80  1
    y_11_HL600_S2  minimum_HL600_81  -1
    y_12_HL700_S1  Obj       119.29999999999995
    y_12_HL700_S1  buy_Rock_driller_HL700_46  -1
    y_12_HL700_S1  cap_57    49.200000000000003
    y_12_HL700_S1  used_HL700_S1_82  1
    y_12_HL700_S1  minimum_HL700_83  -1
    y_13_HL700_S2  Obj       45.599999999999909
    y_13_HL700_S2  buy_Rock_driller_HL700_46  -1
    y_13_HL700_S2  cap_57    51.600000000000001
    y_13_HL700_S2  used_HL700_S2_84  1
    y_13_HL700_S2  minimum_HL700_85  -1
    y_14_N_S1  Obj       41.299999999999955
    y_14_N_S1  buy_Track_N_47  -1
    y_14_N_S1  cap_57    10.800000000000001
    y_14_N_S1  used_N_S1_86  1
    y_14_N_S1  minimum_N_87  -1
    y_15_N_S2  Obj       32.599999999999909
    y_15_N_S2  buy_Track_N_47  -1
    y_15_N_S2  cap_57    21.600000000000001
    y_15_N_S2  used_N_S2_88  1
    y_15_N_S2  minimum_N_89  -1
    y_16_T_S1  Obj       147.40000000000009
    y_16_T_S1  buy_Track_T_48  -1
    y_16_T_S1  cap_57    3.6000000000000001
    y_16_T_S1  used_T_S1_90  1
    y_16_T_S1  minimum_T_91  -1
    y_17_T_S2  Obj       87.299999999999955
    y_17_T_S2  buy_Track_T_48  -1
    y_17_T_S2  cap_57    3.6000000000000001
    y_17_T_S2  used_T_S2_92  1
    y_17_T_S2  minimum_T_93  -1
    y_18_USA_S1  Obj       97.5
    y_18_USA_S1  buy_Tank_USA_49  -1
    y_18_USA_S1  cap_57    10.800000000000001
    y_18_USA_S1  used_USA_S1_94  1
    y_18_USA_S1  minimum_USA_95  -1
    y_19_USA_S2  Obj       70.400000000000091
    y_19_USA_S2  buy_Tank_USA_49  -1
    y_19_USA_S2  cap_57    20.399999999999999
    y_19_USA_S2  used_USA_S2_96  1
    y_19_USA_S2  minimum_USA_97  -1
    y_20_AUS_S1  Obj       76.900000000000091
    y_20_AUS_S1  buy_Tank_AUS_50  -1
    y_20_AUS_S1  cap_57    20.399999999999999
    y_20_AUS_S1  used_AUS_S1_98  1
    y_20_AUS_S1  minimum_AUS_99  -1
    y_21_AUS_S2  Obj       29.800000000000182
    y_21_AUS_S2  buy_Tank_AUS_50  -1
    y_21_AUS_S2  cap_57    40.200000000000003
    y_21_AUS_S2  used_AUS_S2_100  1
    y_21_AUS_S2  minimum_AUS_101  -1
    y_22_EURO_S1  Obj       60.199999999999818
    y_22_EURO_S1  buy_Tank_EURO_51  -1
    y_22_EURO_S1  cap_57    31.800000000000001
    y_22_EURO_S1  used_EURO_S1_102  1
    y_22_EURO_S1  minimum_EURO_103  -1
    y_23_EURO_S2  Obj       19.900000000000091
    y_23_EURO_S2  buy_Tank_EURO_51  -1
    y_23_EURO_S2  cap_57    54
    y_23_EURO_S2  used_EURO_S2_104  1
    y_23_EURO_S2  minimum_EURO_105  -1
    y_24_AC5_S1  Obj       145
    y_24_AC5_S1  buy_Air_conditioner_AC5_52  -1
    y_24_AC5_S1  cap_57    7.2000000000000002
    y_24_AC5_S1  used_AC5_S1_106  1
    y_24_AC5_S1  minimum_AC5_107  -1
    y_25_AC5_S2  Obj       107.19999999999982
    y_25_AC5_S2  buy_Air_conditioner_AC5_52  -1
    y_25_AC5_S2  cap_57    12.6
    y_25_AC5_S2  used_AC5_S2_108  1
    y_25_AC5_S2  minimum_AC5_109  -1
    y_26_AC6_S1  Obj       137.19999999999982
    y_26_AC6_S1  buy_Air_conditioner_AC6_53  -1
    y_26_AC6_S1  cap_57    54.600000000000001
    y_26_AC6_S1  used_AC6_S1_110  1
    y_26_AC6_S1  minimum_AC6_111  -1
    y_27_AC6_S2  Obj       93.300000000000182
    y_27_AC6_S2  buy_Air_conditioner_AC6_53  -1
    y_27_AC6_S2  cap_57    59.399999999999999
    y_27_AC6_S2  used_AC6_S2_112  1
    y_27_AC6_S2  minimum_AC6_113  -1
    y_28_S_S1  Obj       102
    y_28_S_S1  buy_Engine_S_54  -1
    y_28_S_S1  cap_57    55.200000000000003
    y_28_S_S1  used_S_S1_114  1
    y_28_S_S1  minimum_S_115  -1
    y_29_S_S2  Obj       44.099999999999909
    y_29_S_S2  buy_Engine_S_54  -1
    y_29_S_S2  cap_57    60
    y_29_S_S2  used_S_S2_116  1
    y_29_S_S2  minimum_S_117  -1
    y_30_W_S1  Obj       145.5
    y_30_W_S1  buy_Engine_W_55  -1
    y_30_W_S1  cap_57    28.199999999999999
    y_30_W_S1  used_W_S1_118  1
    y_30_W_S1  minimum_W_119  -1
    y_31_W_S2  Obj       89.300000000000182
    y_31_W_S2  buy_Engine_W_55  -1
    y_31_W_S2  cap_57    32.399999999999999
    y_31_W_S2  used_W_S2_120  1
    y_31_W_S2  minimum_W_121  -1
    y_32_R_S1  Obj       119
    y_32_R_S1  buy_Engine_R_56  -1
    y_32_R_S1  cap_57    40.799999999999997
    y_32_R_S1  used_R_S1_122  1
    y_32_R_S1  minimum_R_123  -1
    y_33_R_S2  Obj       77.900000000000091
    y_33_R_S2  buy_Engine_R_56  -1
    y_33_R_S2  cap_57    42.600000000000001
    y_33_R_S2  used_R_S2_124  1
    y_33_R_S2  minimum_R_125  -1
    z_0_HP_S1  used_HP_S1_58  -150
    z_0_HP_S1  minimum_HP_59  80
    z_1_HP_S2  used_HP_S2_60  -150
    z_1_HP_S2  minimum_HP_61  80
    z_2_NP_S1  used_NP_S1_62  -150
    z_2_NP_S1  minimum_NP_63  80
    z_3_NP_S2  used_NP_S2_64  -150
    z_3_NP_S2  minimum_NP_65  80
    z_4_LDA_S1  used_LDA_S1_66  -150
    z_4_LDA_S1  minimum_LDA_67  80
    z_5_LDA_S2  used_LDA_S2_68  -150
    z_5_LDA_S2  minimum_LDA_69  80
    z_6_HDA_S1  used_HDA_S1_70  -150
    z_6_HDA_S1  minimum_HDA_71  80
    z_7_HDA_S2  used_HDA_S2_72  -150
    z_7_HDA_S2  minimum_HDA_73  80
    z_8_HL500_S1  used_HL500_S1_74  -150
    z_8_HL500_S1  minimum_HL500_75  80
    z_9_HL500_S2  used_HL500_S2_76  -150
    z_9_HL500_S2  minimum_HL500_77  80
    z_10_HL600_S1  used_HL600_S1_78  -150
    z_10_HL600_S1  minimum_HL600_79  80
    z_11_HL600_S2  used_HL600_S2_80  -150
    z_11_HL600_S2  minimum_HL600_81  80
    z_12_HL700_S1  used_HL700_S1_82  -150
    z_12_HL700_S1  minimum_HL700_83  80
    z_13_HL700_S2  used_HL700_S2_84  -150
    z_13_HL700_S2  minimum_HL700_85  80
    z_14_N_S1  used_N_S1_86  -200
    z_14_N_S1  minimum_N_87  80
    z_15_N_S2  used_N_S2_88  -200
    z_15_N_S2  minimum_N_89  80
    z_16_T_S1  used_T_S1_90  -200
    z_16_T_S1  minimum_T_91  80
    z_17_T_S2  used_T_S2_92  -200
    z_17_T_S2  minimum_T_93  80
    z_18_USA_S1  used_USA_S1_94  -150
    z_18_USA_S1  minimum_USA_95  80
    z_19_USA_S2  used_USA_S2_96  -150
    z_19_USA_S2  minimum_USA_97  80
    z_20_AUS_S1  used_AUS_S1_98  -150
    z_20_AUS_S1  minimum_AUS_99  80
    z_21_AUS_S2  used_AUS_S2_100  -150
    z_21_AUS_S2  minimum_AUS_101  80
    z_22_EURO_S1  used_EURO_S1_102  -150
    z_22_EURO_S1  minimum_EURO_103  80
    z_23_EURO_S2  used_EURO_S2_104  -150
    z_23_EURO_S2  minimum_EURO_105  80
    z_24_AC5_S1  used_AC5_S1_106  -150
    z_24_AC5_S1  minimum_AC5_107  80
    z_25_AC5_S2  used_AC5_S2_108  -150
    z_25_AC5_S2  minimum_AC5_109  80
    z_26_AC6_S1  used_AC6_S1_110  -150
    z_26_AC6_S1  minimum_AC6_111  80
    z_27_AC6_S2  used_AC6_S2_112  -150
    z_27_AC6_S2  minimum_AC6_113  80
    z_28_S_S1  used_S_S1_114  -150
    z_28_S_S1  minimum_S_115  80
    z_29_S_S2  used_S_S2_116  -150
    z_29_S_S2  minimum_S_117  80
    z_30_W_S1  used_W_S1_118  -150
    z_30_W_S1  minimum_W_119  80
    z_31_W_S2  used_W_S2_120  -150
    z_31_W_S2  minimum_W_121  80
    z_32_R_S1  used_R_S1_122  -150
    z_32_R_S1  minimum_R_123  80
    z_33_R_S2  used_R_S2_124  -150
    z_33_R_S2  minimum_R_125  80
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS_V     one_O1_Extra_fuel_pump_0  1
    RHS_V     one_O1_Drilling_attachment_1  1
    RHS_V     one_O1_Rock_driller_2  1
    RHS_V     one_O1_Track_3  1
    RHS_V     one_O1_Tank_4  1
    RHS_V     one_O1_Air_conditioner_5  1
    RHS_V     one_O1_Engine_6  1
    RHS_V     rule_O1_HP_10  1
    RHS_V     rule_O1_HP_11  1
    RHS_V     one_O2_Extra_fuel_pump_12  1
    RHS_V     one_O2_Drilling_attachment_13  1
    RHS_V     one_O2_Rock_driller_14  1
    RHS_V     one_O2_Track_15  1
    RHS_V     one_O2_Tank_16  1
    RHS_V     one_O2_Air_conditioner_17  1
    RHS_V     one_O2_Engine_18  1
    RHS_V     rule_O2_HP_22  1
    RHS_V     rule_O2_HP_23  1
    RHS_V     one_O3_Extra_fuel_pump_24  1
    RHS_V     one_O3_Drilling_attachment_25  1
    RHS_V     one_O3_Rock_driller_26  1
    RHS_V     one_O3_Track_27  1
    RHS_V     one_O3_Tank_28  1
    RHS_V     one_O3_Air_conditioner_29  1
    RHS_V     one_O3_Engine_30  1
    RHS_V     rule_O3_HP_34  1
    RHS_V     rule_O3_HP_35  1
    RHS_V     require_O1_36  1
    RHS_V     require_O2_38  1
    RHS_V     require_O2_39  1
    RHS_V     cap_57    95000
BOUNDS
 BV BOUND     x_0_O1_Extra_fuel_pump_HP
 BV BOUND     x_1_O1_Extra_fuel_pump_NP
 BV BOUND     x_2_O1_Drilling_attachment_LDA
 BV BOUND     x_3_O1_Drilling_attachment_HDA
 BV BOUND     x_4_O1_Rock_driller_HL500
 BV BOUND     x_5_O1_Rock_driller_HL600
 BV BOUND     x_6_O1_Rock_driller_HL700
 BV BOUND     x_7_O1_Track_N
 BV BOUND     x_8_O1_Track_T
 BV BOUND     x_9_O1_Tank_USA
 BV BOUND     x_10_O1_Tank_AUS
 BV BOUND     x_11_O1_Tank_EURO
 BV BOUND     x_12_O1_Air_conditioner_AC5
 BV BOUND     x_13_O1_Air_conditioner_AC6
 BV BOUND     x_14_O1_Engine_S
 BV BOUND     x_15_O1_Engine_W
 BV BOUND     x_16_O1_Engine_R
 BV BOUND     x_17_O2_Extra_fuel_pump_HP
 BV BOUND     x_18_O2_Extra_fuel_pump_NP
 BV BOUND     x_19_O2_Drilling_attachment_LDA
 BV BOUND     x_20_O2_Drilling_attachment_HDA
 BV BOUND     x_21_O2_Rock_driller_HL500
 BV BOUND     x_22_O2_Rock_driller_HL600
 BV BOUND     x_23_O2_Rock_driller_HL700
 BV BOUND     x_24_O2_Track_N
 BV BOUND     x_25_O2_Track_T
 BV BOUND     x_26_O2_Tank_USA
 BV BOUND     x_27_O2_Tank_AUS
 BV BOUND     x_28_O2_Tank_EURO
 BV BOUND     x_29_O2_Air_conditioner_AC5
 BV BOUND     x_30_O2_Air_conditioner_AC6
 BV BOUND     x_31_O2_Engine_S
 BV BOUND     x_32_O2_Engine_W
 BV BOUND     x_33_O2_Engine_R
 BV BOUND     x_34_O3_Extra_fuel_pump_HP
 BV BOUND     x_35_O3_Extra_fuel_pump_NP
 BV BOUND     x_36_O3_Drilling_attachment_LDA
 BV BOUND     x_37_O3_Drilling_attachment_HDA
 BV BOUND     x_38_O3_Rock_driller_HL500
 BV BOUND     x_39_O3_Rock_driller_HL600
 BV BOUND     x_40_O3_Rock_driller_HL700
 BV BOUND     x_41_O3_Track_N
 BV BOUND     x_42_O3_Track_T
 BV BOUND     x_43_O3_Tank_USA
 BV BOUND     x_44_O3_Tank_AUS
 BV BOUND     x_45_O3_Tank_EURO
 BV BOUND     x_46_O3_Air_conditioner_AC5
 BV BOUND     x_47_O3_Air_conditioner_AC6
 BV BOUND     x_48_O3_Engine_S
 BV BOUND     x_49_O3_Engine_W
 BV BOUND     x_50_O3_Engine_R
 UI BOUND     y_0_HP_S1  150
 UI BOUND     y_1_HP_S2  150
 UI BOUND     y_2_NP_S1  150
 UI BOUND     y_3_NP_S2  150
 UI BOUND     y_4_LDA_S1  150
 UI BOUND     y_5_LDA_S2  150
 UI BOUND     y_6_HDA_S1  150
 UI BOUND     y_7_HDA_S2  150
 UI BOUND     y_8_HL500_S1  150
 UI BOUND     y_9_HL500_S2  150
 UI BOUND     y_10_HL600_S1  150
 UI BOUND     y_11_HL600_S2  150
 UI BOUND     y_12_HL700_S1  150
 UI BOUND     y_13_HL700_S2  150
 UI BOUND     y_14_N_S1  200
 UI BOUND     y_15_N_S2  200
 UI BOUND     y_16_T_S1  200
 UI BOUND     y_17_T_S2  200
 UI BOUND     y_18_USA_S1  150
 UI BOUND     y_19_USA_S2  150
 UI BOUND     y_20_AUS_S1  150
 UI BOUND     y_21_AUS_S2  150
 UI BOUND     y_22_EURO_S1  150
 UI BOUND     y_23_EURO_S2  150
 UI BOUND     y_24_AC5_S1  150
 UI BOUND     y_25_AC5_S2  150
 UI BOUND     y_26_AC6_S1  150
 UI BOUND     y_27_AC6_S2  150
 UI BOUND     y_28_S_S1  150
 UI BOUND     y_29_S_S2  150
 UI BOUND     y_30_W_S1  150
 UI BOUND     y_31_W_S2  150
 UI BOUND     y_32_R_S1  150
 UI BOUND     y_33_R_S2  150
 BV BOUND     z_0_HP_S1
 BV BOUND     z_1_HP_S2
 BV BOUND     z_2_NP_S1
 BV BOUND     z_3_NP_S2
 BV BOUND     z_4_LDA_S1
 BV BOUND     z_5_LDA_S2
 BV BOUND     z_6_HDA_S1
 BV BOUND     z_7_HDA_S2
 BV BOUND     z_8_HL500_S1
 BV BOUND     z_9_HL500_S2
 BV BOUND     z_10_HL600_S1
 BV BOUND     z_11_HL600_S2
 BV BOUND     z_12_HL700_S1
 BV BOUND     z_13_HL700_S2
 BV BOUND     z_14_N_S1
 BV BOUND     z_15_N_S2
 BV BOUND     z_16_T_S1
 BV BOUND     z_17_T_S2
 BV BOUND     z_18_USA_S1
 BV BOUND     z_19_USA_S2
 BV BOUND     z_20_AUS_S1
 BV BOUND     z_21_AUS_S2
 BV BOUND     z_22_EURO_S1
 BV BOUND     z_23_EURO_S2
 BV BOUND     z_24_AC5_S1
 BV BOUND     z_25_AC5_S2
 BV BOUND     z_26_AC6_S1
 BV BOUND     z_27_AC6_S2
 BV BOUND     z_28_S_S1
 BV BOUND     z_29_S_S2
 BV BOUND     z_30_W_S1
 BV BOUND     z_31_W_S2
 BV BOUND     z_32_R_S1
 BV BOUND     z_33_R_S2
ENDATA
